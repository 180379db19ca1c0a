import pytest
from django.http import Http404

from licensing.accounts import tokens
from licensing.accounts.models import Token
from licensing.core.errors import Refused
from tests.accounts.builders import make_staff, make_token, make_user

pytestmark = pytest.mark.django_db


def test_token_finds_its_user_and_is_not_stored():
    user = make_user()
    secret = make_token(user)
    assert tokens.user_for_token(secret) == user
    assert secret not in str(Token.objects.values().get())
    assert tokens.user_for_token(Token.objects.get().digest) is None


@pytest.mark.parametrize("secret", ["", "rr_", "\0", "\ud800"])
def test_nonsense_finds_nobody(secret):
    make_token(make_user())
    assert tokens.user_for_token(secret) is None


def test_only_its_user_revokes_a_token():
    user = make_user()
    token, secret = tokens.issue(user, "Script")
    with pytest.raises(Http404):
        tokens.revoke(make_user(), token.pk)
    tokens.revoke(user, token.pk)
    assert tokens.user_for_token(secret) is None


def test_token_stops_with_its_account():
    assert tokens.user_for_token(make_token(make_user(is_active=False))) is None


def test_staff_token_needs_a_second_factor_behind_it():
    assert tokens.user_for_token(make_token(make_staff()))
    assert tokens.user_for_token(make_token(make_staff(second_factor=False))) is None


def test_use_is_written_once_a_day(django_assert_num_queries):
    secret = make_token(make_user())
    tokens.user_for_token(secret)
    assert Token.objects.get().last_used_on
    with django_assert_num_queries(1):
        tokens.user_for_token(secret)


def test_51st_token_is_refused():
    user = make_user()
    for _ in range(50):
        make_token(user)
    with pytest.raises(Refused, match="Revoke one"):
        make_token(user)
