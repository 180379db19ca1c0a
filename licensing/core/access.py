"""Every route states who may use it. One that does not is refused."""

import logging
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from licensing.core import held_forms

logger = logging.getLogger(__name__)

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class Access(StrEnum):
    PUBLIC = "public"
    SIGNED_IN = "signed_in"
    STAFF = "staff"  # everything in the admin
    API = "api"  # left to the view's own permission classes


def public(view: View) -> View:
    return _marked(view, Access.PUBLIC)


def signed_in(view: View) -> View:
    """Admit anyone with an account. Selectors and services decide what is theirs."""
    return _marked(view, Access.SIGNED_IN)


def access_rule(view: Callable[..., object], namespace: str = "") -> Access | None:
    if rule := getattr(view, "access_rule", None):
        return rule
    if namespace == "admin":
        return Access.STAFF
    return Access.API if _states_permission_classes(view) else None


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., object], args: object, kwargs: object
    ) -> HttpResponseBase | None:
        assert request.resolver_match
        rule = access_rule(view, request.resolver_match.namespace)
        if rule is None:
            logger.error("The route %r has no access rule.", request.resolver_match.route)
            raise PermissionDenied("This page has no access rule, so nobody may use it.")
        if rule in (Access.PUBLIC, Access.API):
            return None
        if not request.user.is_authenticated:
            return _ask_to_sign_in(request)
        if rule is Access.STAFF and not request.user.is_staff:
            raise PermissionDenied("Only staff can use this page.")
        if request.method == "POST" and "HX-Request" not in request.headers:
            held_forms.release(request)
        return None


def _ask_to_sign_in(request: HttpRequest) -> HttpResponseBase:
    if "HX-Request" in request.headers:
        # A redirect would put the sign-in page inside the form that is being filled in.
        message = "You have been signed out. Save the form: it is kept while you sign in."
        return HttpResponse(message, status=401, content_type="text/plain")
    return redirect_to_login(held_forms.hold(request) or request.get_full_path())


def _marked(view: View, rule: Access) -> View:
    @wraps(view)
    def marked(*args: Any, **kwargs: Any) -> HttpResponseBase:
        return view(*args, **kwargs)

    marked.__dict__["access_rule"] = rule
    return cast(View, marked)


def _states_permission_classes(view: Callable[..., object]) -> bool:
    """Whether a REST framework view names its permissions, and does not just take the default."""
    if getattr(view, "initkwargs", {}).get("permission_classes"):
        return True
    for ancestor in getattr(getattr(view, "cls", None), "__mro__", ()):
        if "permission_classes" in vars(ancestor):
            ours = not ancestor.__module__.startswith(("rest_framework.", "drf_spectacular."))
            return ours and bool(ancestor.permission_classes)
    return False
