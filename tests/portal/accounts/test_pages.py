import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from licensing.accounts.selectors import organizations_of, role_in
from licensing.accounts.tokens import user_for_token
from tests.accounts.builders import make_member, make_user, organization_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def owner(client):
    owner = make_member()
    client.force_login(owner)
    return owner


def url(name, user, *args):
    return reverse(f"accounts:{name}", args=[organization_of(user).pk, *args])


def test_name_can_be_changed_but_not_the_role(client, owner):
    client.post("/accounts/", {"name": "Nguyễn <b>", "staff_role": "supervisor"})
    owner.refresh_from_db()
    assert (owner.name, owner.staff_role) == ("Nguyễn <b>", "")
    assertContains(client.get(url("organization", owner)), "Nguyễn &lt;b&gt;")


def test_token_is_shown_once_and_revoked(client, owner):
    made = client.post("/accounts/tokens/", {"name": "Script"})
    secret = made.context["secret"]
    assertContains(made, secret)
    assert "no-store" in made["Cache-Control"]
    assert user_for_token(secret) == owner
    assertNotContains(client.get("/accounts/tokens/"), secret)
    client.post(reverse("accounts:revoke_token", args=[owner.tokens.get().pk]))
    assert user_for_token(secret) is None


def test_consultant_adds_a_client(client, owner):
    client.post(
        "/organizations/new/", {"name": "Client", "kind": "subscriber", "frn": "0012-3456-78"}
    )
    assert organizations_of(owner, write=True).get(name="Client").frn == "0012345678"


def test_owner_edits_the_details(client, owner):
    client.post(url("edit_organization", owner), {"name": "Renamed", "kind": "other"})
    assert organization_of(owner).name == "Renamed"


def test_viewer_reads_but_cannot_manage_and_an_outsider_finds_nothing(client, owner):
    client.force_login(make_member(organization_of(owner), "viewer"))
    assertNotContains(client.get(url("organization", owner)), "Invite someone")
    assert client.get(url("edit_organization", owner)).status_code == 403
    assert client.get(url("invite", owner)).status_code == 403
    client.force_login(make_member())
    assert client.get(url("organization", owner)).status_code == 404


def test_owner_changes_a_role_and_removes_a_member(client, owner):
    company = organization_of(owner)
    colleague = make_member(company, "viewer")
    member = colleague.memberships.get().pk
    client.post(url("change_role", owner, member), {"role": "emperor"})
    assert role_in(colleague, company) == "viewer"
    client.post(url("change_role", owner, member), {"role": "editor"})
    assertContains(client.get(url("remove_member", owner, member)), f"Remove {colleague}?")
    assert role_in(colleague, company) == "editor"
    client.post(url("remove_member", owner, member))
    assert role_in(colleague, company) is None


def test_last_owner_is_told_why_they_cannot_leave(client, owner):
    response = client.post(url("remove_member", owner, owner.memberships.get().pk), follow=True)
    assertContains(response, "Make someone else an owner first")


def test_with_no_mail_server_the_owner_passes_the_link_on(client, owner):
    colleague = make_user()
    page = client.post(url("invite", owner), {"email": colleague.email, "role": "editor"})
    link = page.context["link"]
    assertContains(client.post(link), f"is for {colleague.email}")
    client.force_login(colleague)
    client.get(link)
    assert role_in(colleague, organization_of(owner)) is None
    client.post(link)
    assert role_in(colleague, organization_of(owner)) == "editor"
    assertContains(client.get(link), "no longer open", status_code=404)


def test_with_a_mail_server_only_the_invited_sees_the_link(client, owner, settings):
    settings.RURALRADIO_SENDS_MAIL = True
    invitation = {"email": "new@example.com", "role": "editor"}
    page = client.post(url("invite", owner), invitation, follow=True)
    assertContains(page, "on its way")
    assertNotContains(page, "/join/")


def test_inviting_a_member_is_an_error_on_the_field(client, owner):
    page = client.post(url("invite", owner), {"email": owner.email, "role": "editor"})
    assert page.context["form"].errors == {"email": ["That person is already a member."]}
