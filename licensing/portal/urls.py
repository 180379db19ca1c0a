from django.urls import include, path

urlpatterns = [
    path("", include("licensing.portal.accounts.urls")),
    path("", include("licensing.portal.cases.urls")),
    path("", include("licensing.portal.drafts.urls")),
    path("", include("licensing.portal.public.urls")),
]
