from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("", include("licensing.operations.urls")),
    path("", include("licensing.portal.urls")),
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
    path("api/", include("licensing.api.urls")),
]
