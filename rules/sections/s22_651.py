"""§22.651 Trunked channels on 470–512 MHz."""

from rules import channels
from rules.facts import StationClass, Transmitter
from rules.findings import FAIL, PASS, Finding
from rules.geo.distance import distance_km
from rules.numbers import figure
from rules.registry import rule
from rules.sections.s22_725 import with_channel
from rules.subject import Subject
from rules.tables.television import HOUSTON, NEW_YORK


@rule(
    "22.651",
    "Trunked channels on 470–512 MHz",
    classes=[StationClass.BASE],
    reads=["transmitters.frequency_mhz"],
)
def trunked_channel(subject: Subject, transmitter: Transmitter) -> Finding | None:
    """New York has 473.0125–473.2875 and 479.0125–479.2875 MHz, and Houston 488.0125–488.1375 and
    491.0125–491.1375 MHz, in steps of 25 kHz."""
    mhz, site = transmitter.frequency_mhz, subject.station.site
    if not channels.in_television_band(mhz):
        return None
    if channels.is_trunked_channel(mhz):
        return Finding(PASS, f"{figure(mhz)} MHz is a trunked channel.")
    nearer_houston = distance_km(site, HOUSTON) < distance_km(site, NEW_YORK)
    local = channels.HOUSTON_CHANNELS if nearer_houston else channels.NEW_YORK_CHANNELS
    finding = Finding(FAIL, f"{figure(mhz)} MHz is not a trunked channel of New York or Houston.")
    return with_channel(finding, subject, channels.nearest(mhz, local))
