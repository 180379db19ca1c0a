"""§22.759 Power limits for BETRS."""

from math import sqrt

from rules.facts import Service, StationClass, Transmitter
from rules.findings import FAIL, NOT_APPLICABLE, REVIEW, Finding
from rules.numbers import exceeds, figure, round_down
from rules.power import erp_at_most, or_lower_haat
from rules.registry import rule
from rules.sections import s22_727
from rules.sections.s22_702 import RURAL_CLASSES
from rules.subject import Subject


@rule(
    "22.759(a)",
    "Maximum ERP for BETRS",
    classes=RURAL_CLASSES,
    services=[Service.BETRS],
    reads=s22_727.CAP_READS,
)
def maximum_erp(subject: Subject, transmitter: Transmitter) -> Finding | None:
    """BETRS has the same limit on each band as §22.727(a)."""
    return s22_727.maximum_erp(subject, transmitter)


@rule(
    "22.759(b)",
    "Height-power limit for BETRS",
    classes=[StationClass.CENTRAL_OFFICE],
    services=[Service.BETRS],
    reads=["transmitters.erp_w", "antenna.haat_m"],
)
def height_power_limit(subject: Subject, transmitter: Transmitter) -> Finding:
    """A BETRS central office's ERP in watts must not exceed 557,418 divided by the square of its
    HAAT in meters."""
    haat_m, limit_w = subject.station.antenna.haat_m, height_power_limit_w(subject)
    if haat_m is None:
        return Finding(
            REVIEW,
            "The ERP allowed depends on HAAT, which is not known.",
            "Enter the antenna's height above average terrain.",
            {"limit_w": None, "erp_w": transmitter.erp_w},
            cause="antenna.haat_m",
        )
    if limit_w is None:
        message = "The antenna is not above average terrain, so only §22.759(a) limits its ERP."
        return Finding(NOT_APPLICABLE, message)
    source = f"allowed at {figure(round(haat_m, 2))} m HAAT"
    finding = erp_at_most(subject, transmitter, limit_w, source, haat_m=haat_m)
    if finding.outcome == FAIL:
        highest_m = round_down(sqrt(subject.limits["betrs_height_power"] / transmitter.erp_w))
        or_lower_haat(finding, subject, haat_m, highest_m)
    return finding


def height_power_limit_w(subject: Subject) -> float | None:
    haat_m = subject.station.antenna.haat_m
    if haat_m is None or not exceeds(haat_m, 0):
        return None
    return subject.limits["betrs_height_power"] / haat_m**2
