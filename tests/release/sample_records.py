"""Made-up records of each kind that the demo lacks. `add` runs inside the deployment."""

from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.core.management import call_command

from licensing.accounts import organizations
from licensing.accounts.models import User
from licensing.reference.airports import read_aerodromes
from licensing.revalidation import runs
from licensing.revalidation.models import Fault
from licensing.revalidation.scope import Scope, Trial
from tests.accounts.builders import make_staff
from tests.builders import central_office, filing, subscriber
from tests.casework.builders import make_license
from tests.reference import builders as reference
from tests.register.uls import files as uls
from tests.revalidation.builders import BY_THE_AIRPORT, airports, sweep

STAFF = "kept-staff@example.com"


def add(folder):
    RecoveryCodes.activate(make_staff(email=STAFF))
    owner = User.objects.get(email="applicant@example.com")
    organizations.invite(owner, owner.memberships.get().organization, "new@example.com", "viewer")
    camp = central_office("Camp", temporary=True, latitude=44.6, longitude=-71.3, state="NH")
    farm = subscriber("Farm", communicates_with=["Camp"], **BY_THE_AIRPORT)
    license = make_license(owner, filing(camp, farm))

    call_command("import_uls", fcc_file(folder, uls.record(LO={22: "50.0"})))
    call_command("import_uls", fcc_file(folder, uls.application(2)))
    call_command("load_airports", airports(folder / "airports"))
    run = sweep()[0]
    assert license.flags.exists(), "the airport ends the exemption of the farm"
    Fault.objects.create(run=run, license=license, message="A made-up fault.")

    # These are left for the workers of a later release.
    _load_terrain_and_places(folder)
    moved = read_aerodromes(airports(folder / "moved", latitude=45.5))
    runs.start_run_as_operator(Scope(call_signs=[license.call_sign]), Trial({}, None, moved))


def fcc_file(folder, *records):
    return uls.write_zip(folder / "fcc.zip", uls.members(*records))


def _load_terrain_and_places(folder):
    # It steps up to the south and to the east, so that a tile read the wrong way round shows.
    tile = reference.tile(250)
    tile[600:, :] += 40
    tile[:, 600:] += 15
    lake = reference.square(44.1, -71.9, 44.2, -71.8)
    outlines = reference.geojson(
        reference.county("Example", "NH", reference.square(44, -72, 45, -71), lake),
        reference.border([-72, 45], [-71, 45.2]),
        reference.border([-110, 31.3], [-108, 31.4]),
    )
    reference.write_files(folder, {"N44W072.hgt": tile.tobytes(), "places.geojson": outlines})
    call_command("load_terrain", folder / "N44W072.hgt")
    call_command("load_places", folder / "places.geojson")
