from django.urls import URLPattern, include, path, register_converter
from django.urls.converters import StringConverter
from rest_framework.views import APIView

from licensing.api.views import (
    applications,
    casework,
    checks,
    engineering,
    exhibits,
    filings,
    holdings,
    manual,
    register,
    runs,
    stations,
    waivers,
)


class _SheetExtension(StringConverter):
    regex = "csv|xlsx"


register_converter(_SheetExtension, "sheet")


def _routes(prefix: str, *routes: tuple[str, type[APIView], str]) -> list[URLPattern]:
    return [path(prefix + route, view.as_view(), name=name) for route, view, name in routes]


_V1 = [
    *_routes(
        "",
        ("checks/", checks.Checks, "checks"),
        ("rules/", checks.Rules, "rules"),
        ("template.<sheet:extension>", checks.Template, "template"),
        ("organizations/", applications.Organizations, "organizations"),
        ("submissions/", applications.Submissions, "submissions"),
        ("applications/", applications.Applications, "applications"),
    ),
    *_routes(
        "applications/<uuid:application_id>/",
        ("", applications.OneApplication, "application"),
        ("check/", applications.Check, "application_check"),
        ("submit/", applications.Submit, "submit"),
        ("amend/", applications.Amend, "amend"),
        ("withdraw/", applications.Withdraw, "withdraw"),
        ("copy/", applications.Copy, "application_copy"),
        ("filing/", filings.Filing, "filing"),
        ("filing.<sheet:extension>", filings.Export, "export"),
        ("filing.pdf", filings.Pdf, "filing_pdf"),
        ("map.geojson", filings.Map, "filing_map"),
        ("report/", filings.StoredReport, "report"),
        ("changes/", filings.Changes, "changes"),
        ("import/", filings.ImportStations, "import"),
        ("stations/", stations.Stations, "stations"),
        ("waivers/", waivers.Waivers, "waivers"),
        ("history/", casework.History, "history"),
        ("returns/", casework.Returns, "returns"),
        ("answers/", casework.AnswerReturn, "answers"),
        ("petitions/", casework.Petitions, "petitions"),
        ("letters/", casework.Letters, "letters"),
    ),
    *_routes(
        "stations/<int:station_id>/",
        ("", stations.OneStation, "station"),
        ("copy/", stations.Copy, "station_copy"),
        ("check/", stations.Check, "station_check"),
        ("fix/", stations.ApplyFix, "station_fix"),
        ("exhibits/", exhibits.Exhibits, "exhibits"),
        ("derived/", engineering.StationDerived, "station_derived"),
        ("pattern/", engineering.StationPattern, "station_pattern"),
        ("study/", engineering.StationStudy, "station_study"),
        ("channels/", engineering.StationChannels, "station_channels"),
        ("pictures/", engineering.StationPictures, "station_pictures"),
    ),
    *_routes(
        "",
        ("exhibits/<int:exhibit_id>/", exhibits.OneExhibit, "exhibit"),
        ("exhibits/<int:exhibit_id>/file/", exhibits.File, "exhibit_file"),
        ("waivers/<int:waiver_id>/", waivers.OneWaiver, "waiver"),
        ("letters/<uuid:letter_id>.pdf", casework.LetterPdf, "letter_pdf"),
    ),
    *_routes(
        "holdings/",
        ("", holdings.Holdings, "holdings"),
        ("<str:call_sign>/", holdings.OneHolding, "holding"),
        ("<str:call_sign>/filing/", holdings.Filing, "holding_filing"),
        ("<str:call_sign>/license.pdf", holdings.Pdf, "holding_pdf"),
        ("<str:call_sign>/history/", holdings.History, "holding_history"),
        ("<str:call_sign>/letters/", holdings.Letters, "holding_letters"),
    ),
    *_routes(
        "engineering/",
        ("haat/", engineering.Haat, "haat"),
        ("datum/", engineering.Datum, "datum"),
        ("place/", engineering.Place, "place"),
        ("pattern/", engineering.Pattern, "pattern"),
        ("study/", engineering.Study, "study"),
        ("channels/", engineering.Channels, "channels"),
    ),
    *_routes(
        "licenses/",
        ("", register.Licenses, "licenses"),
        ("<str:call_sign>/", register.OneLicense, "license"),
        ("<str:call_sign>/history/", register.LicenseHistory, "license_history"),
        ("<str:call_sign>/map.geojson", register.LicenseMap, "license_map"),
    ),
    *_routes(
        "register/",
        ("applications/", register.Applications, "public_applications"),
        ("applications/<str:file_number>/", register.OneApplication, "public_application"),
        ("applications/<str:file_number>/history/", register.ApplicationHistory, "public_history"),
        ("applications/<str:file_number>/map.geojson", register.ApplicationMap, "public_map"),
        ("applications/<str:file_number>/petitions/", register.FilePetition, "petition"),
        ("stations.csv", register.StationsCsv, "stations_csv"),
        ("stations.geojson", register.StationsGeojson, "stations_geojson"),
        ("notices/", register.Notices, "notices"),
    ),
    *_routes(
        "runs/",
        ("", runs.Runs, "runs"),
        ("<int:run_id>/", runs.OneRun, "run"),
        ("<int:run_id>/cancel/", runs.Cancel, "run_cancel"),
        ("<int:run_id>/resume/", runs.Resume, "run_resume"),
        ("<int:run_id>/changes/", runs.Changes, "run_changes"),
        ("<int:run_id>/changes.csv", runs.ChangesCsv, "run_csv"),
        ("<int:run_id>/errors/", runs.Errors, "run_errors"),
    ),
]

urlpatterns = [
    path("schema/", manual.schema, name="api-schema"),
    path("docs/", manual.docs, name="api-docs"),
    path("v1/", include((_V1, "api"))),
]
