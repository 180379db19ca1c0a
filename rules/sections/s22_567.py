"""§22.567 Protecting other carriers' co-channel transmitters."""

from typing import Any

from rules.facts import ExhibitKind, StationClass, Transmitter
from rules.findings import FAIL, PASS, REVIEW, Finding, Fix
from rules.fixes import lower_erp
from rules.numbers import series
from rules.registry import rule
from rules.study.encounters import Encounter, Proposal, highest_clear_erp_w
from rules.study.studies import ChannelStudy, Study, study_derived
from rules.subject import Subject

STUDIED_CLASSES = tuple(c for c in StationClass if c != StationClass.SUBSCRIBER)
_ACCEPT = Fix("accepts_interference", True, "Accept the interference")


@rule(
    "22.567(a)",
    "Co-channel interference",
    classes=STUDIED_CLASSES,
    reads=[
        "site.latitude",
        "site.longitude",
        "antenna.radial_haat_m",
        "transmitters.frequency_mhz",
        "transmitters.erp_w",
        "transmitters.radial_erp_w",
        "accepts_interference",
        "exhibits.interference_consent",
    ],
)
def co_channel_interference(subject: Subject, transmitter: Transmitter) -> Finding | None:
    """The interfering contour must not overlap a protected transmitter's service contour without
    its carrier's consent, nor the service contour its interfering contour unless that is
    accepted."""
    study = subject.shared(station_study)
    channel = next((c for c in study.channels if c.position == subject.position), None)
    if channel is None:
        return None
    values: dict[str, Any] = {
        "erp_w": transmitter.erp_w,
        "protected": len(channel.protected),
        "conflicts": [encounter.as_json() for encounter in channel.conflicts],
        "mutually_exclusive": channel.mutually_exclusive,
    }
    if channel.proposal is None:
        return _own_facts_unknown(subject, values)
    if not study.has_register:
        return _without_register(subject, values)

    if channel.conflicts:
        finding = _conflict(subject, channel.proposal, channel, values)
    elif unknown := channel.unknown:
        finding = Finding(
            REVIEW,
            f"The register lacks the height, power or position of {_names(unknown)}, so overlap "
            "cannot be ruled out.",
            "Get those facts from the licensee for your exhibit, or use another channel.",
            {**values, "unknown": [encounter.as_json() for encounter in unknown]},
            cause=subject.transmitter_field("frequency_mhz"),
        )
    else:
        finding = Finding(PASS, _cleared(channel), "", values)
    if channel.mutually_exclusive:
        rivals = series(channel.mutually_exclusive)
        finding.message += f" It is mutually exclusive with application {rivals} (§22.717)."
    finding.message += f" Judged against {study.scope}."
    return finding


def station_study(subject: Subject) -> Study:
    return study_derived(subject.filing, subject.station, subject.surroundings)


def _conflict(
    subject: Subject, proposal: Proposal, channel: ChannelStudy, values: dict[str, Any]
) -> Finding:
    station = subject.station
    has_consent = station.has_exhibit(ExhibitKind.INTERFERENCE_CONSENT)
    harmed = [e for e in channel.conflicts if e.causes_interference and not has_consent]
    harmful = [
        e for e in channel.conflicts if e.receives_interference and not station.accepts_interference
    ]
    sentences, steps = [], []
    if harmed:
        sentences.append(
            f"The interfering contour overlaps the service contour of {_names(harmed)}."
        )
        steps.append("add the written consent of each carrier overlapped as an exhibit")
    if harmful:
        sentences.append(
            f"The service contour overlaps the interfering contour of {_names(harmful)}."
        )
        steps.append("accept the interference")

    limit_w = highest_clear_erp_w(proposal, harmed, harmful)
    fixes = [lower_erp(subject.stated, [subject.position], limit_w)] if limit_w else []
    remedy = f"{fixes[0].label}, or use another channel" if fixes else "Use another channel"
    return Finding(
        FAIL,
        " ".join(sentences),
        f"{remedy}, which the channel finder can offer. Or {' and '.join(steps)}.",
        {**values, "limit_w": limit_w},
        tuple(fixes if harmed else [*fixes, _ACCEPT]),
        subject.transmitter_field("frequency_mhz"),
    )


def _cleared(channel: ChannelStudy) -> str:
    if not channel.protected:
        return f"No other carrier's co-channel transmitter is within {channel.radius_km} km."
    sentences = []
    near = [e for e in channel.protected if e.may_overlap]
    if consenting := [e for e in near if e.causes_interference]:
        sentences.append(
            f"An exhibit must hold the consent of {_names(consenting)}, and is supplied."
        )
    if accepted := [e for e in near if e.receives_interference]:
        sentences.append(f"The applicant accepts interference from {_names(accepted)}.")
    count = len(channel.protected)
    return " ".join(sentences) or (
        f"The contours clear {count:,} protected {'transmitter' if count == 1 else 'transmitters'}."
    )


def _own_facts_unknown(subject: Subject, values: dict[str, Any]) -> Finding:
    if subject.station.antenna.radial_haat_m is None:
        gap, cause = "HAAT", "antenna.radial_haat_m"
    else:
        gap, cause = "ERP", subject.transmitter_field("radial_erp_w")
    return Finding(
        REVIEW,
        f"The contours cannot be worked out: {gap} on each radial is not known.",
        f"Enter {gap} on the eight radials.",
        values,
        cause=cause,
    )


def _without_register(subject: Subject, values: dict[str, Any]) -> Finding:
    if subject.station.has_exhibit(ExhibitKind.INTERFERENCE):
        message = "The interference exhibit stands. It is unverified, for there is no register."
        return Finding(PASS, message, "", values)
    return Finding(
        REVIEW,
        "There is neither an interference exhibit nor a register to study.",
        "Add an interference study as an exhibit.",
        values,
        cause="exhibits.interference",
    )


def _names(found: list[Encounter]) -> str:
    return series(
        [e.name if e.distance_km is None else f"{e.name} at {e.distance_km:.1f} km" for e in found],
        most=3,
    )
