"""A draft as it would be filed this moment: its defects (§1.934) and whether it is major."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from django.utils import timezone

from licensing.casework import changes, purposes, terms
from licensing.casework.checks import Examination, examine
from licensing.casework.gaps import DEFECTS
from licensing.core.errors import Refused
from licensing.filings.diff import differences
from licensing.filings.models import Application, Status, Supplement
from licensing.register.models import License
from rules import RULEBOOK
from rules.facts import Purpose
from rules.findings import Finding, Outcome, Report


class Signature(NamedTuple):
    name: str
    title: str = ""


class Defective(Refused):
    """A submission whose verdict is fail. Its draft is kept."""

    code = "defective"

    def __init__(self, application: Application, report: Report) -> None:
        self.application = application
        self.report = report
        super().__init__(*map(_failure, _unwaived(report.findings)))


class Proposal:
    """With no signature it is a preview, and is judged as if it were signed."""

    def __init__(
        self, application: Application, license: License | None, signature: Signature | None = None
    ) -> None:
        self.application = application
        self.supplement: Supplement = application.current
        self.license = license
        self._signature = signature
        self._last = application.submitted

    @property
    def can_submit(self) -> bool:
        return not self.obstacles and self.report.verdict is not Outcome.FAIL

    @property
    def major(self) -> bool:
        """Whether this submission is major, and so takes today as its filing date."""
        return bool(self.reasons)

    @cached_property
    def reasons(self) -> list[str]:
        """Why this submission is major: for an amendment, what it adds to the last version."""
        if self._last is None:
            return self.filing_reasons
        if self.application.purpose not in purposes.TECHNICAL:
            return []
        reasons = list(changes.from_last_version(self.supplement, self._last).reasons)
        # The license can change under a minor filing, and so make the same content major.
        return reasons or ([] if self.application.case.is_major else self.filing_reasons)

    @cached_property
    def filing_reasons(self) -> list[str]:
        """Why the application as a whole is major (§1.929)."""
        if self.application.purpose not in purposes.TECHNICAL:
            return []
        if self.license:
            return list(changes.from_license(self.supplement, self.license).reasons)
        return ["It asks for a new license."]

    @cached_property
    def examination(self) -> Examination | None:
        if self.application.purpose not in purposes.TECHNICAL:
            return None
        # A major amendment gives up its place in line (§1.927(h)).
        goes_last = self._last is not None and self.major
        return examine(self.supplement, filed_at=timezone.now() if goes_last else None)

    @cached_property
    def report(self) -> Report:
        report = self.examination.report if self.examination else Report(RULEBOOK, ())
        return replace(report, findings=(*report.findings, self._defects_finding(report)))

    @cached_property
    def obstacles(self) -> list[str]:
        """What keeps it from being filed, apart from its findings."""
        return list(dict.fromkeys([*self._license_obstacles(), *self._amendment_obstacles()]))

    def _license_obstacles(self) -> Iterator[str]:
        purpose, license = Purpose(self.application.purpose), self.license
        if purpose == Purpose.NEW:
            return
        if license is None:
            yield "This filing must name the call sign of a license that your organization holds."
            return
        # A filing that was timely stays so when it is amended.
        reason = (
            terms.why_not_in_force(license) if self._last else terms.why_not_file(license, purpose)
        )
        if reason:
            yield reason
            return
        yield from terms.wrong_dates(license, purpose, self.supplement)
        yield from self._beyond_its_purpose(purpose, license)

    def _beyond_its_purpose(self, purpose: Purpose, license: License) -> Iterator[str]:
        draft, in_force = self.supplement, license.supplement
        if purpose not in purposes.WITH_STATIONS and draft.stations.exists():
            yield "This kind of filing lists no stations. Remove them, or file a modification."
        if purpose in purposes.RESTATING and changes.stations_differ(in_force, draft):
            yield (
                f"Its stations differ from those of {license}, and this kind of filing cannot "
                "change them. Discard this draft and start again, or file a modification."
            )
        if purpose not in purposes.MODIFYING and (
            draft.ownership_change
            or draft.environmental_effect
            or draft.applicant_frn not in ("", in_force.applicant_frn)
            or draft.applicant_kind not in ("", in_force.applicant_kind)
        ):
            yield (
                "Another FRN or kind of applicant, a change of ownership and an environmental "
                "effect each take a modification."
            )
        if purpose == Purpose.MODIFICATION and not (
            self.filing_reasons or differences(in_force, draft)
        ):
            yield f"Nothing here differs from {license}. Make your change, then submit."

    def _amendment_obstacles(self) -> Iterator[str]:
        if self._last is None:
            return
        if reason := terms.why_lapsed(self.application, self.license):
            yield reason
        if self.application.status == Status.RETURNED:
            requests = self.application.returns.get(answered_at=None).requests.filter(answer="")
            for request in requests:
                yield f"Request {request.number} of the return has no answer. Answer it first."
        elif not differences(self._last, self.supplement) and not (
            self.license and changes.license_moved_on(self.application, self.license)
        ):
            yield "Nothing here differs from the last version. Make your change, then submit."

    def _defects_finding(self, report: Report) -> Finding:
        defects = dict(self._defects())
        if broken := sorted({finding.rule for finding in _unwaived(report.findings)} - {DEFECTS}):
            cited = ", ".join(f"§{rule}" for rule in broken)
            defects[f"it fails {cited} with no waiver request"] = (
                "Follow each failure's remedy, or ask for a waiver of its rule."
            )
        if _unwaived([finding for finding in report.findings if finding.rule == DEFECTS]):
            defects["it is incomplete"] = "Fill in what is missing."
        if not defects:
            return Finding(Outcome.PASS, "The filing has no defects.", rule=DEFECTS)
        message = f"The filing is defective: {'; '.join(defects)}."
        return Finding(Outcome.FAIL, message, " ".join(defects.values()), rule=DEFECTS)

    def _defects(self) -> Iterator[tuple[str, str]]:
        """Each defect with its remedy. No waiver excuses one."""
        draft, purpose = self.supplement, self.application.purpose
        if self._signature and not self._signature.name:
            yield "it is unsigned", "Sign it with your full name."
        if not draft.applicant_name:
            yield "it names no applicant", "Enter the applicant's legal name."
        if not draft.applicant_frn:
            yield "it has no FRN", "Enter the applicant's 10-digit FCC Registration Number."
        if purpose == Purpose.NOTICE_OF_CONSTRUCTION and not draft.constructed_on:
            yield "it gives no date built", "Enter the day on which service began."
        if purpose == Purpose.EXTENSION and not draft.extension_until:
            yield "it asks for no date", "Enter the new deadline that you ask for."
        if purpose == Purpose.EXTENSION and not draft.statement:
            yield "it gives no reason for more time", "Say in the statement what delayed you."


def _unwaived(findings: Sequence[Finding]) -> list[Finding]:
    return [f for f in findings if f.outcome is Outcome.FAIL and not f.waiver_requested]


def _failure(finding: Finding) -> str:
    station = f", {finding.station}" if finding.station else ""
    return f"§{finding.rule}{station}: {finding.message} {finding.remedy}".strip()
