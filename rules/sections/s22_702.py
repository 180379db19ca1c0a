"""§22.702 Eligibility."""

from rules.facts import ApplicantKind, StationClass
from rules.findings import FAIL, PASS, Finding
from rules.registry import rule
from rules.subject import Subject

_CARRIERS = (ApplicantKind.COMMON_CARRIER, ApplicantKind.PROPOSED_COMMON_CARRIER)
RURAL_CLASSES = tuple(c for c in StationClass if c != StationClass.BASE)


@rule("22.702", "Eligibility", classes=RURAL_CLASSES, reads=["applicant.kind", "class"])
def eligibility(subject: Subject) -> Finding:
    """Only an existing or proposed common carrier may hold a central office, interoffice or relay
    station. A subscriber may also hold a subscriber station."""
    kind, station_class = subject.filing.applicant.kind, subject.station.station_class
    if kind in _CARRIERS:
        return Finding(PASS, f"A common carrier may hold {station_class.noun}.")
    if station_class != StationClass.SUBSCRIBER:
        return Finding(
            FAIL,
            f"Only an existing or proposed common carrier may hold {station_class.noun}.",
            "Have the carrier file for this station, or apply as a proposed common carrier.",
            cause="applicant.kind",
        )
    if kind == ApplicantKind.SUBSCRIBER:
        return Finding(PASS, "A subscriber may hold a subscriber station.")
    return Finding(
        FAIL,
        "Only a common carrier or a subscriber may hold a subscriber station.",
        "Apply as a subscriber to the service, or have the carrier file for this station.",
        cause="applicant.kind",
    )
