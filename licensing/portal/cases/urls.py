from django.urls import include, path

from licensing.portal.cases import applications, letters, licenses, overview, petitions, signing

app_name = "cases"

_application = [
    path("", applications.detail, name="detail"),
    path("review/", signing.review, name="review"),
    path("receipt/", signing.receipt, name="receipt"),
    path("answers/", applications.answers, name="answers"),
    path("amend/", applications.amend, name="amend"),
    path("withdraw/", applications.withdraw, name="withdraw"),
    path("versions/<int:version>/", applications.version, name="version"),
    path("versions/<int:version>.pdf", applications.version_pdf, name="version_pdf"),
]
urlpatterns = [
    path("", overview.home, name="home"),
    path("applications/", overview.dashboard, name="dashboard"),
    path("applications/<uuid:pk>/", include(_application)),
    path("licenses/", overview.licenses, name="licenses"),
    path("licenses/<int:pk>/", licenses.detail, name="license"),
    path("licenses/<int:pk>.pdf", licenses.pdf, name="license_pdf"),
    path("licenses/<int:pk>/filings/", licenses.start_filing, name="file_on_license"),
    path("letters/<uuid:pk>/", letters.detail, name="letter"),
    path("letters/<uuid:pk>.pdf", letters.pdf, name="letter_pdf"),
    path("register/applications/<file_number>/petition/", petitions.petition, name="petition"),
]
