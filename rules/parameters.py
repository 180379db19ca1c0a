"""The values that one check runs with."""

import difflib
import math
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from rules.tables.limits import LIMITS, Parameter
from rules.undecidable import Undecidable

_NAMES = tuple(dict.fromkeys(limit.name for limit in LIMITS))
_SMALLEST, _LARGEST = 0.001, 1_000_000_000


class Parameters:
    """The limits in force on `as_of` (by default the latest), with `overrides` by name.

    Raises ValueError, in words fit for a user, for an unknown name or an impossible value.
    """

    def __init__(
        self,
        overrides: Mapping[str, float] | None = None,
        *,
        as_of: date | None = None,
        strict_22_659: bool = False,
    ) -> None:
        self.overrides = {name: _valid(name, value) for name, value in (overrides or {}).items()}
        self.as_of = as_of
        self.strict_22_659 = strict_22_659
        self._rows = {
            row.name: replace(row, value=self.overrides.get(row.name, row.value))
            for row in sorted(LIMITS, key=lambda row: row.effective)
            if as_of is None or row.effective <= as_of
        }
        self.values = {name: row.value for name, row in self._rows.items()}

    def __getitem__(self, name: str) -> float:
        try:
            return self.values[name]
        except KeyError:
            if name not in _NAMES:
                raise
        raise Undecidable(
            f"This rulebook does not reach back to {self.as_of}. A reviewer must apply the text of "
            "that day."
        )

    def listing(self) -> tuple[Parameter, ...]:
        """Each value in use, with its unit, citation and effective date."""
        return tuple(self._rows.values())


def _valid(name: str, value: float) -> float:
    if name not in _NAMES:
        nearest = difflib.get_close_matches(str(name), _NAMES, n=1, cutoff=0)[0]
        raise ValueError(f"There is no parameter named {name!r}. Did you mean {nearest}?")
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if not (is_number and _SMALLEST <= value <= _LARGEST):
        raise ValueError(f"{name} must be a number from {_SMALLEST} to {_LARGEST:,}.")
    return int(value) if value == math.floor(value) else value
