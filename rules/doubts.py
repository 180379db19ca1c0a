"""Warnings: what looks wrong in a filing but breaks no rule."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from rules.facts import Filing, Site
from rules.findings import Doubt, Finding
from rules.geo.pattern import radial_erp_w
from rules.subject import Subject
from rules.surroundings import Places, Surroundings

FAA_DATA_MAX_AGE_DAYS = 56  # two of the FAA's publication cycles
_BORDER_TOLERANCE_KM = 10
_COUNTY_WORDS = re.compile(
    r"\b(county|parish|city and borough|borough|census area|municipio|municipality|city)$"
)


def filing_doubts(
    filing: Filing, surroundings: Surroundings, findings: Sequence[Finding]
) -> Iterator[Doubt]:
    frn = filing.applicant.frn
    if frn and not _has_luhn_check_digit(frn):
        yield Doubt(
            "applicant.frn",
            f"FRN {frn} fails the check digit test that FRNs usually pass. Look for a typo.",
        )
    if surroundings.aerodromes is not None:
        effective = surroundings.aerodromes.effective_date
        age = (surroundings.today - effective).days
        if age > FAA_DATA_MAX_AGE_DAYS:
            yield Doubt(
                "",
                f"The FAA's airport data is of {effective}, {age:,} days ago, so §17.7 may miss a "
                "newer runway. The operator can load the current file.",
            )
    if filing.waivers:
        settled = {(f.rule, f.station) for f in findings}
        settled -= {(f.rule, f.station) for f in findings if f.is_open}
        for index, waiver in enumerate(filing.waivers):
            if (waiver.rule, waiver.station) in settled:
                yield Doubt(
                    f"waivers[{index}]",
                    f"{waiver.station} needs no waiver of §{waiver.rule}. You can remove the "
                    "request.",
                )


def station_doubts(subject: Subject, index: int) -> Iterator[Doubt]:
    stated, places = subject.stated, subject.surroundings.places
    if places is not None:
        for name, message in _place_doubts(stated.site, places):
            yield Doubt(f"stations[{index}].site.{name}", f"{stated.name}: {message}")
    for position, transmitter in enumerate(stated.transmitters):
        radials = transmitter.radial_erp_w
        expected = radials and radial_erp_w(stated.antenna, transmitter.erp_w)
        if radials and expected and any(2 * r < e for r, e in zip(radials, expected, strict=True)):
            yield Doubt(
                f"stations[{index}].transmitters[{position}].radial_erp_w",
                f"{stated.name}: the ERP stated on a radial is more than 3 dB under what the "
                "antenna's pattern or beamwidth gives. The contours use the stated values.",
            )


def _place_doubts(site: Site, places: Places) -> Iterator[tuple[str, str]]:
    county = places.county(site.latitude, site.longitude)
    if county is not None:
        where = f"the coordinates lie in {county.name}, {county.state}"
        if site.state and site.state.upper() != county.state:
            yield "state", f"{where}, not in {site.state}. Check both."
        elif site.county and _county_key(site.county) != _county_key(county.name):
            yield "county", f"{where}, not in {site.county}. Check both."
    if site.border_km is not None:
        border_km = places.border_km(site.latitude, site.longitude)
        if border_km is not None and abs(border_km - site.border_km) > max(
            _BORDER_TOLERANCE_KM, border_km / 10
        ):
            yield (
                "border_km",
                f"the coordinates lie {border_km:,.0f} km from the border, not "
                f"{site.border_km:,.0f} km. Check both.",
            )


def _county_key(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).casefold().strip()
    plain = re.sub(r"^sainte? |^ste\.? ", "st ", _COUNTY_WORDS.sub("", plain))
    return "".join(filter(str.isalnum, plain))


def _has_luhn_check_digit(number: str) -> bool:
    if not (number.isascii() and number.isdigit()):
        return False
    digits = [int(digit) for digit in reversed(number)]
    return (sum(digits[::2]) + sum(2 * d - 9 * (d > 4) for d in digits[1::2])) % 10 == 0
