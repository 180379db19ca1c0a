"""The numbers in the rules that a dry run can change."""

from dataclasses import dataclass
from datetime import date

# The rewritten Part 22 took effect on this day. Older numbers are dated from it too.
PART_22_REWRITE = date(1995, 1, 1)


@dataclass(frozen=True, slots=True)
class Parameter:
    """One value of a parameter. When a rule changes, its name gets another row and a later date."""

    name: str
    value: float
    unit: str
    citation: str
    description: str
    effective: date = PART_22_REWRITE


LIMITS = (
    Parameter("exemption_erp_w", 60, "W", "§22.703", "Highest ERP of an exempt subscriber"),
    Parameter("faa_short_structure_m", 6.10, "m", "§17.7(e)", "Height that needs no FAA notice"),
    Parameter("faa_tall_structure_m", 60.96, "m", "§17.7(a)", "Height above which notice is due"),
    Parameter("tv_base_erp_w", 100, "W", "§22.659(a)", "Base transmitter on 470–512 MHz"),
    Parameter("tv_mobile_erp_w", 60, "W", "§22.659(a)", "Mobile transmitter on 470–512 MHz"),
    Parameter("urban_area_km", 80, "km", "§22.657(a)", "Radius of New York's and Houston's areas"),
    Parameter("adjacent_tv_km", 145, "km", "§22.657(d)", "Spacing from adjacent channel TV"),
    Parameter("erp_152_mhz_w", 1400, "W", "§22.727(a)", "Highest ERP on 152–153 MHz"),
    Parameter("erp_157_mhz_w", 150, "W", "§22.727(a)", "Highest ERP on 157–159 MHz"),
    Parameter("erp_454_mhz_w", 3500, "W", "§22.727(a)", "Highest ERP on 454–455 MHz"),
    Parameter("erp_459_mhz_w", 150, "W", "§22.727(a)", "Highest ERP on 459–460 MHz"),
    Parameter("basic_erp_w", 500, "W", "§22.727(b)", "Highest ERP of a central office or base"),
    Parameter("vhf_contour_km", 41.6, "km", "§22.727(c)", "Mean service contour on VHF"),
    Parameter("uhf_contour_km", 30.7, "km", "§22.727(c)", "Mean service contour on UHF"),
    Parameter("adjacent_454_erp_w", 500, "W", "§22.727(e)", "ERP on 454.025 MHz with no spacing"),
    Parameter("betrs_height_power", 557_418, "W·m²", "§22.759(b)", "ERP times HAAT squared"),
    Parameter("initial_pairs", 2, "pairs", "§22.719(b)", "Channel pairs with no showing"),
    Parameter("initial_subscribers", 8, "stations", "§22.719(b)", "Subscribers on those pairs"),
    Parameter("same_station_km", 10, "km", "§22.719", "Central offices that count as one"),
    Parameter("channel_width_khz", 20, "kHz", "§22.725", "Widest emission with no showing"),
)
