"""Emission designators (§§2.201 and 2.202)."""

import re
from functools import lru_cache
from typing import NamedTuple

_UNIT_HZ = {"H": 1, "K": 1_000, "M": 1_000_000, "G": 1_000_000_000}
_BANDWIDTH = re.compile(r"(?![0KMG])([0-9]*)([HKMG])([0-9]*)")
_SYMBOLS = (
    ("modulation", "NAHRJBCFGDPKLMQVWX"),
    ("modulating signal", "0123789X"),
    ("information", "NABCDEFWX"),
)
_EXAMPLE = "16K0F3E is 16 kHz FM telephony"


class Emission(NamedTuple):
    designator: str  # in capitals
    bandwidth_hz: float


@lru_cache(maxsize=256)
def parse(text: str) -> Emission:
    """Raises ValueError, in words fit for an applicant."""
    designator = text.strip().upper()
    if len(designator) != 7 or not text.strip().isascii():
        raise ValueError(f"An emission designator has 7 letters and digits: {_EXAMPLE}.")
    bandwidth = _BANDWIDTH.fullmatch(designator[:4])
    if bandwidth is None or not int(bandwidth[1] + bandwidth[3]):
        raise ValueError(
            "An emission designator starts with its bandwidth: three digits with H, K, M or G as "
            f"the decimal point, and no 0, K, M or G in front. {_EXAMPLE}."
        )
    for symbol, (meaning, allowed) in zip(designator[4:], _SYMBOLS, strict=True):
        if symbol not in allowed:
            raise ValueError(
                f"The emission designator's symbol for the {meaning} must be one of "
                f"{', '.join(allowed)}. {_EXAMPLE}."
            )
    whole, unit, fraction = bandwidth.groups()
    return Emission(designator, int(whole + fraction) * _UNIT_HZ[unit] / 10 ** len(fraction))
