"""Every name that docs/compatibility.md calls public, a line each."""

import inspect
import json
from enum import Enum
from importlib import import_module
from pathlib import Path

from django.core.management import BaseCommand, get_commands, load_command_class

import rules
from licensing.filings.sheet import HEADINGS
from licensing.settings.home import env
from tests.release.sample_filings import sample_findings
from tests.whole_site.routes import all_routes

KEPT = Path(__file__).with_name("public_names.txt")
SCHEMA = Path(__file__).resolve().parents[2] / "docs" / "openapi.json"


def current():
    return {*_commands(), *_routes(), *_api(), *_settings(), *_sheet(), *_rulebook(), *_library()}


def released():
    return set(KEPT.read_text().splitlines())


def release():
    KEPT.write_text("".join(f"{name}\n" for name in sorted(released() | current())))


def _commands():
    common = set(BaseCommand().create_parser("", "")._option_string_actions)
    for name, app in get_commands().items():
        if app.startswith("licensing."):
            parser = load_command_class(app, name).create_parser("", name)
            yield f"command {name}"
            yield from (f"command {name} {f}" for f in set(parser._option_string_actions) - common)


def _routes():
    for route in all_routes():
        if route.name.startswith(("public:", "health", "ready", "api-")):
            yield f"route {route.template}"


def _api():
    schema = json.loads(SCHEMA.read_text())
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            route = f"route {method.upper()} {path}"
            yield route
            parameters = operation.get("parameters", ())
            yield from (f"{route} {each['name']}" for each in parameters if each["in"] != "path")
    for name, shape in schema["components"]["schemas"].items():
        yield from _fields(f"json {name}", shape)


def _fields(place, shape):
    yield from (f"{place} = {value}" for value in shape.get("enum", ()) if value)
    for name, inner in shape.get("properties", {}).items():
        yield f"{place}.{name}"
        yield from _fields(f"{place}.{name}", inner.get("items", inner))


def _settings():
    return (f"setting {name}" for name in env.names)


def _sheet():
    return (f"column {heading.name}" for heading in HEADINGS)


def _rulebook():
    yield from (f"rule {rule.id}" for rule in rules.catalog())
    yield from (f"parameter {row.name}" for row in rules.Parameters().listing())
    yield from (f"value {each.rule} {name}" for each in sample_findings() for name in each.values)


def _library():
    for name in rules.__all__:
        yield from _members(f"python rules.{name}", getattr(rules, name))
    for module in map(import_module, ("rules.facts", "rules.findings", "rules.surroundings")):
        for name, value in vars(module).items():
            if inspect.isclass(value) and value.__module__ == module.__name__ and name[0] != "_":
                yield from _members(f"python {module.__name__}.{name}", value)


def _members(place, value):
    yield place
    if inspect.isclass(value) and issubclass(value, Enum):
        yield from (f"{place}.{member.name} = {member.value}" for member in value)
        return
    if inspect.isclass(value):
        for name, member in vars(value).items():
            if name[0] != "_":
                yield from _members(f"{place}.{name}", inspect.isfunction(member) and member)
    if callable(value) and not (inspect.isclass(value) and issubclass(value, Exception)):
        for index, argument in enumerate(inspect.signature(value).parameters.values()):
            if argument.kind is argument.POSITIONAL_OR_KEYWORD:
                yield f"{place}({index}: {argument.name})"
            elif argument.kind is argument.KEYWORD_ONLY:
                yield f"{place}({argument.name}=)"
