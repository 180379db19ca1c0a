from django.urls import include, path

from licensing.portal.accounts import organizations, views

app_name = "accounts"

_organization = [
    path("", organizations.detail, name="organization"),
    path("edit/", organizations.edit, name="edit_organization"),
    path("members/<int:member>/role/", organizations.change_role, name="change_role"),
    path("members/<int:member>/remove/", organizations.remove_member, name="remove_member"),
    path("invite/", organizations.invite, name="invite"),
    path(
        "invitations/<int:invitation>/withdraw/",
        organizations.withdraw_invitation,
        name="withdraw_invitation",
    ),
]

urlpatterns = [
    path("accounts/", views.home, name="home"),
    path("accounts/tokens/", views.api_tokens, name="tokens"),
    path("accounts/tokens/<int:token>/revoke/", views.revoke_token, name="revoke_token"),
    path("accounts/held/<slug:key>/", views.held_form, name="held_form"),
    path("accounts/join/<slug:secret>/", organizations.join, name="join"),
    path("organizations/new/", organizations.new, name="new_organization"),
    path("organizations/<uuid:pk>/", include(_organization)),
]
