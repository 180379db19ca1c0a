"""Every route in the URLconf, so that no test has to keep a list."""

import re
from typing import NamedTuple

from django.urls import get_resolver

from licensing.core.access import Access, access_rule

_PART = re.compile(r"<(?:\w+:)?(\w+)>")
_GROUP = re.compile(r"\(\?P<(\w+)>[^)]*\)")


class Route(NamedTuple):
    name: str
    template: str  # such as "/applications/{pk}/"
    access: Access | None

    @property
    def parts(self):
        return re.findall(r"{(\w+)}", self.template)


def all_routes():
    return list(_walk(get_resolver().url_patterns, "/", ""))


def _walk(patterns, prefix, namespace):
    for each in patterns:
        template = prefix + _PART.sub(r"{\1}", _GROUP.sub(r"{\1}", str(each.pattern))).strip("^$")
        if hasattr(each, "url_patterns"):
            yield from _walk(each.url_patterns, template, each.namespace or namespace)
        else:
            name = ":".join(filter(None, [namespace, each.name]))
            yield Route(name, template, access_rule(each.callback, namespace))
