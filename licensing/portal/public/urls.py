from django.urls import path

from licensing.portal.public import checks, records, search

app_name = "public"
urlpatterns = [
    path("register/", search.search, name="search"),
    path("register/stations.csv", search.stations_csv, name="csv"),
    path("register/stations.geojson", search.stations_geojson, name="geojson"),
    path("register/licenses/<call_sign>/", records.license, name="license"),
    path("register/licenses/<call_sign>/map.geojson", records.license_map, name="license_map"),
    path("register/applications/<file_number>/", records.application, name="application"),
    path(
        "register/applications/<file_number>/map.geojson",
        records.application_map,
        name="application_map",
    ),
    path("notices/", records.notices, name="notices"),
    path("exemption/", checks.exemption, name="exemption"),
    path("check/", checks.check, name="check"),
    path("rules/", checks.rulebook, name="rules"),
]
