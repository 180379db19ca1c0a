"""The list of rules. The engine, the manual, the API and the help beside each field all read it."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from rules.facts import Service, StationClass, Transmitter
from rules.findings import Finding
from rules.subject import Subject

StationTest = Callable[[Subject], Finding | None]
TransmitterTest = Callable[[Subject, Transmitter], Finding | None]
_Test = TypeVar("_Test", bound=StationTest | TransmitterTest)


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    title: str
    summary: str
    classes: tuple[StationClass, ...]
    services: tuple[Service, ...]
    fields: tuple[str, ...]  # what it reads, such as "antenna.haat_m" or "transmitters.erp_w"
    per_transmitter: bool
    test: Callable[..., Finding | None]

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "title": self.title,
            "summary": self.summary,
            "classes": [station_class.value for station_class in self.classes],
            "services": [service.value for service in self.services],
            "fields": list(self.fields),
        }


REGISTRY: dict[str, Rule] = {}


def rule(
    rule_id: str,
    title: str,
    *,
    reads: Iterable[str],
    classes: Iterable[StationClass] = StationClass,
    services: Iterable[Service] = Service,
) -> Callable[[_Test], _Test]:
    """Register a test of a station, or of each transmitter if it takes one.

    The first paragraph of its docstring is its summary. It returns None to stay silent.
    """

    def register(test: _Test) -> _Test:
        if rule_id in REGISTRY:
            raise ValueError(f"rule {rule_id} is registered twice")
        REGISTRY[rule_id] = Rule(
            id=rule_id,
            title=title,
            summary=" ".join((test.__doc__ or "").split("\n\n")[0].split()),
            classes=tuple(classes),
            services=tuple(services),
            fields=tuple(reads),
            per_transmitter="transmitter" in inspect.signature(test).parameters,
            test=test,
        )
        return test

    return register
