"""Tells revalidation where the protected transmitters have changed."""

from dataclasses import dataclass, field

from licensing.core.models import FactChange
from licensing.register import grid

# Past this many of anything, rechecking everything is simpler, and an import's memory stays flat.
_MOST_LISTED = 2_000


@dataclass
class ProtectionChange:
    cells: set[int] = field(default_factory=set)
    frequencies_mhz: set[float] = field(default_factory=set)
    call_signs: set[str] = field(default_factory=set)
    everything: bool = False

    def add_transmitter(self, cell: int, frequency_mhz: float) -> None:
        if not self._widespread:
            self.cells.add(cell)
            self.frequencies_mhz.add(frequency_mhz)

    def add_license(self, call_sign: str) -> None:
        if not self._widespread:
            self.call_signs.add(call_sign)

    def record(self, description: str) -> None:
        change = FactChange(kind=FactChange.Kind.REGISTER, description=description[:300])
        if not self._widespread:
            if not (self.cells or self.call_signs):
                return
            if grid.NOWHERE not in self.cells:
                change.areas = [grid.bounds(cell) for cell in sorted(self.cells)]
            change.frequencies_mhz = sorted(self.frequencies_mhz)
            change.call_signs = sorted(self.call_signs)
        change.save()

    @property
    def _widespread(self) -> bool:
        sizes = len(self.cells), len(self.frequencies_mhz), len(self.call_signs)
        return self.everything or max(sizes) > _MOST_LISTED
