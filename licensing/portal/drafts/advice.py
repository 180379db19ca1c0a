"""A finding together with what its reader can do about it."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from licensing.casework.gaps import DEFECTS
from licensing.filings.models import Application, Station
from licensing.portal.drafts import steps
from licensing.portal.drafts.addresses import answer_url, station_url
from licensing.portal.drafts.progress import State, missing_from, state_of, title_at
from rules.findings import Finding, Fix, Outcome


def fix_key(finding: Finding, fix: Fix) -> str:
    """Names a fix by what it sets, so that a button never applies a number it did not show."""
    return f"{finding.rule} {fix.field} {fix.value}"


def fix_named(key: str, findings: Iterable[Finding]) -> Fix | None:
    return next((fix for f in findings for fix in f.fixes if fix_key(f, fix) == key), None)


@dataclass(frozen=True)
class Advice:
    application: Application
    station: Station | None
    finding: Finding

    @property
    def links(self) -> list[tuple[str, str]]:
        """The address and wording of a link to each answer behind the finding."""
        by_place: dict[object, list[str]] = {}
        for path in missing_from(self.finding):
            step = steps.step_at(path)
            by_place.setdefault(path if step is steps.SHOWINGS else step, []).append(path)
        links = [(self._url(paths[0]), _words(paths)) for paths in by_place.values()]
        return links or [(self._url(self.finding.cause), "Go to this answer")]

    def _url(self, path: str) -> str:
        return answer_url(self.application, self.station, path)

    @property
    def fixes(self) -> list[tuple[str, str]]:
        return [(fix_key(self.finding, fix), fix.label) for fix in self.finding.fixes]

    @property
    def fix_url(self) -> str:
        return station_url(self.station, "fix") if self.station else ""

    @property
    def waiver_url(self) -> str:
        finding = self.finding
        if finding.outcome != Outcome.FAIL or finding.rule == DEFECTS:
            return ""
        query = {"rule": finding.rule, "station": finding.station or ""}
        return reverse("drafts:waiver", args=[self.application.pk], query=query)

    @property
    def margin(self) -> str:
        values = self.finding.values
        limit, erp = values.get("limit_w"), values.get("erp_w")
        if limit is not None and erp is not None:
            return f"Limit {_amount(limit, 'W')}: {_room(limit - erp, 'W')}"
        aerodrome = values.get("aerodrome") or {}
        if (margin := aerodrome.get("margin_m")) is not None:
            return f"Surface of {aerodrome['name']}: {_room(margin, 'm')}"
        return ""


def _words(missing: list[str]) -> str:
    step = steps.step_at(missing[0])
    if step is None:
        return "Add what is missing"
    return f"Complete “{step.title}”" if len(missing) > 1 else f"Add {title_at(missing[0])}"


def _amount(number: float, unit: str) -> str:
    return f"{float(f'{number:.4g}'):,g} {unit}"


def _room(margin: float, unit: str) -> str:
    if margin == 0:
        return "none to spare"
    return f"{_amount(abs(margin), unit)} {'to spare' if margin > 0 else 'over'}"


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    order = {state: place for place, state in enumerate(State)}
    return sorted(findings, key=lambda finding: order[state_of(finding)])


def advice_on(
    application: Application, station: Station, findings: Iterable[Finding]
) -> list[Advice]:
    return [Advice(application, station, finding) for finding in worst_first(findings)]
