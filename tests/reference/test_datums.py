import pytest
from django.core.management import call_command
from pyproj import Geod

from licensing.core.errors import Invalid, Refused
from licensing.reference.datums import load_grids, to_nad83
from tests.reference.builders import write_files

WASHINGTON = 38 + 57 / 60 + 17 / 3600, -(77 + 17 / 3600)


@pytest.mark.parametrize(
    "grid", ["us_noaa_conus.tif", "us_noaa_nadcon5_nad27_nad83_1986_conus.tif"]
)
def test_the_rules_own_conversion_of_washington_holds_to_a_tenth_of_a_second(real_data, grid):
    call_command("load_datum_grids", real_data / "nadcon" / grid)
    latitude, longitude = to_nad83(*WASHINGTON, "NAD27")
    assert latitude == pytest.approx(38 + 57 / 60 + 17.4 / 3600, abs=0.1 / 3600)
    assert longitude == pytest.approx(-(77 + 15.9 / 3600), abs=0.1 / 3600)


@pytest.mark.parametrize(
    ("latitude", "longitude", "least_m", "most_m"),
    [(21.3, -157.85, 440, 460), (18.4, -66.1, 215, 235), (52.85, 173.2, 100, 400)],
    ids=["Honolulu", "San Juan", "Attu"],
)
def test_the_islands_are_shifted_too(real_data, latitude, longitude, least_m, most_m):
    load_grids([real_data / "nadcon"])
    shifted = to_nad83(latitude, longitude, "NAD27")
    assert least_m < Geod(ellps="GRS80").inv(longitude, latitude, *shifted[::-1])[2] < most_m
    assert shifted.longitude == pytest.approx(longitude, abs=0.01)


def test_grids_work_from_a_home_whose_path_has_spaces(real_data, settings, tmp_path):
    settings.RURALRADIO_HOME = tmp_path / "Rural radio"
    load_grids([real_data / "nadcon/us_noaa_conus.tif"])
    assert to_nad83(*WASHINGTON, "NAD27") != WASHINGTON


@pytest.mark.parametrize("datum", ["NAD83", "WGS84"])
def test_modern_datums_need_no_grid(datum):
    assert to_nad83(*WASHINGTON, datum) == WASHINGTON


def test_nad27_without_its_grid_is_refused_with_how_to_get_one():
    with pytest.raises(Invalid, match=r"grid for Hawaii.*load_datum_grids"):
        to_nad83(21.3, -157.85, "NAD27")


def test_nad27_is_refused_in_guam():
    with pytest.raises(Invalid, match="not defined at this position"):
        to_nad83(13.45, 144.78, "NAD27")


@pytest.mark.parametrize("fault", ["empty", "half", "nearly whole", "another region's"])
def test_one_bad_grid_stops_the_whole_load(real_data, tmp_path, fault):
    conus = (real_data / "nadcon/us_noaa_conus.tif").read_bytes()
    hawaii = (real_data / "nadcon/us_noaa_hawaii.tif").read_bytes()
    bad = {"empty": b"", "half": hawaii[:90_000], "nearly whole": hawaii[:-300]}.get(fault, conus)
    folder = write_files(tmp_path / "in", {"us_noaa_conus.tif": conus, "us_noaa_hawaii.tif": bad})
    with pytest.raises(Invalid, match=r"us_noaa_hawaii\.tif: It is cut short, or is not"):
        load_grids([folder])
    with pytest.raises(Invalid, match="not loaded"):
        to_nad83(*WASHINGTON, "NAD27")


def test_grids_are_downloaded_all_or_none(real_data, server):
    server.files |= {f"/{p.name}": p.read_bytes() for p in (real_data / "nadcon").glob("*.tif")}
    last = server.files.pop("/us_noaa_prvi.tif")
    with pytest.raises(Refused, match="answered 404"):
        load_grids()
    with pytest.raises(Invalid, match="not loaded"):
        to_nad83(*WASHINGTON, "NAD27")
    server.files["/us_noaa_prvi.tif"] = last
    assert len(load_grids()) == 6
