"""§22.653 Who may use the trunked channels."""

from rules.channels import in_television_band
from rules.facts import StationClass
from rules.findings import REVIEW, Finding
from rules.registry import rule
from rules.subject import Subject


@rule(
    "22.653",
    "Eligibility on 470–512 MHz",
    classes=[StationClass.BASE],
    reads=["transmitters.frequency_mhz"],
)
def trunked_eligibility(subject: Subject) -> Finding | None:
    """Only a licensee that already runs a trunked system in the area may use these channels."""
    for position, transmitter in enumerate(subject.station.transmitters):
        if in_television_band(transmitter.frequency_mhz):
            return Finding(
                REVIEW,
                "A reviewer must confirm that the applicant already holds a trunked license on "
                "470–512 MHz in this area.",
                "Give the call sign of that license in an exhibit.",
                cause=f"transmitters[{position}].frequency_mhz",
            )
    return None
