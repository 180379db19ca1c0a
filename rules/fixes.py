"""Remedies that can be applied with one click. Each moves the stated values that depend on it."""

from collections.abc import Iterable, Sequence

from rules.facts import Station
from rules.findings import Fix
from rules.numbers import figure, round_down, uncapitalized

_Also = dict[str, float | list[float]]


def lower_erp(stated: Station, positions: Sequence[int], erp_w: float) -> Fix:
    """Turn down the transmitters at these positions, and each radial in proportion."""
    also: _Also = {}
    for position in positions:
        transmitter, path = stated.transmitters[position], f"transmitters[{position}]"
        also[f"{path}.erp_w"] = erp_w
        if transmitter.radial_erp_w is not None:
            scaled = (radial / transmitter.erp_w * erp_w for radial in transmitter.radial_erp_w)
            also[f"{path}.radial_erp_w"] = [round_down(radial, 4) or radial for radial in scaled]
    field = f"transmitters[{positions[0]}].erp_w"
    del also[field]
    return Fix(field, erp_w, f"Lower ERP to {figure(erp_w)} W", also)


def lower_antenna(stated: Station, drop_m: float) -> Fix | None:
    """Bring the antenna down its structure, if there is that much room."""
    also = _dropped(stated, drop_m)
    if also is None:
        return None
    for field in ("antenna.center_height_m", "antenna.tip_height_m"):
        value = also.get(field)
        if isinstance(value, float):
            del also[field]
            return Fix(field, value, f"Lower the antenna by {figure(round(drop_m, 2))} m", also)
    return None


def lower_structure(stated: Station, height_m: float) -> Fix | None:
    """Shorten the structure, and bring down an antenna that would stand above it."""
    antenna = stated.antenna
    top_m = max(antenna.tip_height_m or 0, antenna.center_height_m or 0)
    also = _dropped(stated, top_m - height_m) if top_m > height_m else {}
    if also is None:
        return None
    return Fix("structure.height_m", height_m, f"Lower the structure to {figure(height_m)} m", also)


def together(first: Fix, second: Fix) -> Fix:
    label = f"{first.label} and {uncapitalized(second.label)}"
    return Fix(first.field, first.value, label, {**first.also, **second.changes})


def offered(fixes: Iterable[Fix | None]) -> tuple[Fix, ...]:
    return tuple(fix for fix in fixes if fix is not None)


def _dropped(stated: Station, drop_m: float) -> _Also | None:
    antenna = stated.antenna
    heights = {"center_height_m": antenna.center_height_m, "tip_height_m": antenna.tip_height_m}
    if any(height is not None and height - drop_m < 0.1 for height in heights.values()):
        return None
    also: _Also = {
        f"antenna.{name}": round_down(value - drop_m, 3)
        for name, value in {**heights, "haat_m": antenna.haat_m}.items()
        if value is not None
    }
    if antenna.radial_haat_m is not None:
        also["antenna.radial_haat_m"] = [round_down(h - drop_m, 3) for h in antenna.radial_haat_m]
    return also
