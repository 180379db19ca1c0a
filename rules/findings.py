"""What a check says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Outcome(StrEnum):
    FAIL = "fail"
    REVIEW = "review"
    PASS = "pass"
    NOT_APPLICABLE = "not_applicable"


@dataclass(frozen=True, slots=True)
class Fix:
    """One way to follow a remedy: set a station's field, such as "transmitters[0].erp_w"."""

    field: str
    value: float | bool | str
    label: str


@dataclass(slots=True)
class Finding:
    outcome: Outcome
    message: str
    remedy: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    fixes: tuple[Fix, ...] = ()
    cause: str = ""  # the station's field to look at, such as "structure.height_m"
    # The engine fills in the rest.
    rule: str = ""
    station: str | None = None
    transmitter: int | None = None
    waiver_requested: bool = False


@dataclass(frozen=True, slots=True)
class Doubt:
    """A warning that leaves the verdict alone."""

    field: str
    message: str


@dataclass(frozen=True, slots=True)
class Report:
    rulebook: str
    findings: tuple[Finding, ...]
    warnings: tuple[Doubt, ...] = ()

    @property
    def verdict(self) -> Outcome:
        open_findings = [f for f in self.findings if f.outcome in (Outcome.FAIL, Outcome.REVIEW)]
        if any(f.outcome == Outcome.FAIL and not f.waiver_requested for f in open_findings):
            return Outcome.FAIL
        return Outcome.REVIEW if open_findings else Outcome.PASS
