from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
import time_machine
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.http import Http404
from django.utils import timezone

from licensing.accounts import organizations
from licensing.accounts.models import Invitation, Role
from licensing.accounts.selectors import invitation_for, organizations_of, role_in
from licensing.accounts.tasks import clear_expired
from licensing.core.errors import Invalid, Refused
from tests.accounts.builders import make_member, make_staff, make_user, organization_of, sent_mail

pytestmark = pytest.mark.django_db


@pytest.fixture
def owner():
    return make_member()


@pytest.fixture
def company(owner):
    return organization_of(owner)


def invite(owner, company, email="new@example.com", role=Role.EDITOR):
    return organizations.invite(owner, company, email, role).split("/")[-2]


def membership(user):
    return user.memberships.get().pk


def test_consultant_writes_only_where_they_are_an_editor(company):
    consultant = make_member(company, "viewer")
    client = organizations.create_organization(consultant, name="Client Co-op")
    assert set(organizations_of(consultant)) == {company, client}
    assert list(organizations_of(consultant, write=True)) == [client]


def test_strangers_staff_and_closed_accounts_belong_nowhere(company):
    for user in (AnonymousUser(), make_staff("supervisor"), make_member(company, is_active=False)):
        assert not organizations_of(user)
        assert role_in(user, company) is None


def test_bad_details_are_refused_by_field(owner):
    with pytest.raises(Invalid) as refusal:
        organizations.create_organization(owner, name="", frn="12")
    assert {problem.field for problem in refusal.value.problems} == {"name", "frn"}


@pytest.mark.parametrize(
    "act",
    [
        lambda user, company, target: organizations.update_organization(user, company, name="X"),
        lambda user, company, target: organizations.change_role(user, company, target, Role.VIEWER),
        lambda user, company, target: organizations.remove_member(user, company, target),
        lambda user, company, target: invite(user, company),
        lambda user, company, target: organizations.withdraw_invitation(user, company, 1),
    ],
)
def test_only_an_owner_manages(company, act):
    target = membership(make_member(company, "editor"))
    with pytest.raises(PermissionDenied):
        act(make_member(company, "editor"), company, target)
    with pytest.raises(Http404):
        act(make_member(), company, target)


def test_owner_cannot_reach_another_organizations_member(owner, company):
    with pytest.raises(Http404):
        organizations.remove_member(owner, company, membership(make_member()))


def test_viewer_may_leave(company):
    viewer = make_member(company, "viewer")
    organizations.remove_member(viewer, company, membership(viewer))
    assert role_in(viewer, company) is None


def test_last_owner_can_neither_leave_nor_step_down(owner, company):
    with pytest.raises(Refused, match="needs an owner"):
        organizations.remove_member(owner, company, membership(owner))
    with pytest.raises(Refused, match="needs an owner"):
        organizations.change_role(owner, company, membership(owner), Role.EDITOR)
    assert role_in(owner, company) is Role.OWNER


@pytest.mark.django_db(transaction=True)
def test_two_owners_leaving_at_once_leave_one_behind(owner, company):
    together = Barrier(2)

    def leave(user):
        own = membership(user)
        together.wait()
        try:
            organizations.remove_member(user, company, own)
        except Refused:
            return "refused"
        finally:
            connection.close()
        return "left"

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(leave, [owner, make_member(company)])) == ["left", "refused"]
    assert company.memberships.count() == 1


def test_invitation_is_mailed_stored_hashed_and_works_once(owner, company):
    secret = invite(owner, company, "New@Example.com", Role.VIEWER)
    (mail,) = sent_mail()
    assert mail.to == ["new@example.com"]
    assert secret in mail.body
    assert secret not in str(Invitation.objects.values().get())

    invited = make_user(email="new@example.com")
    organizations.accept_invitation(invited, invitation_for(secret))
    assert role_in(invited, company) is Role.VIEWER
    assert invitation_for(secret) is None


def test_forwarded_invitation_admits_nobody_else(owner, company):
    invitation = invitation_for(invite(owner, company))
    with pytest.raises(Refused, match=r"is for new@example\.com"):
        organizations.accept_invitation(make_user(), invitation)


def test_inviting_again_ends_the_first_link(owner, company):
    first, second = invite(owner, company), invite(owner, company)
    assert invitation_for(first) is None
    assert invitation_for(second)


def test_invitation_lasts_14_days(owner, company):
    secret = invite(owner, company)
    with time_machine.travel(timezone.now() + timedelta(days=13, hours=23)):
        clear_expired()
        assert invitation_for(secret)
    with time_machine.travel(timezone.now() + timedelta(days=14, minutes=1)):
        assert invitation_for(secret) is None
        clear_expired()
    assert not Invitation.objects.exists()


def test_removed_owners_invitations_go_with_them(owner, company):
    leaving = make_member(company)
    theirs, ours = invite(leaving, company), invite(owner, company, "other@example.com")
    organizations.remove_member(owner, company, membership(leaving))
    assert invitation_for(theirs) is None
    assert invitation_for(ours)
