import pytest
from django.contrib.sessions.models import Session

from licensing.accounts.sessions import SessionStore

pytestmark = pytest.mark.django_db


@pytest.fixture
def key():
    session = SessionStore()
    session["link"] = "a secret"
    session.save()
    return session.session_key


def test_table_holds_neither_the_key_nor_readable_data(key):
    row = Session.objects.get()
    assert SessionStore(key)["link"] == "a secret"
    assert SessionStore(row.session_key).load() == {}
    assert "secret" not in row.session_data


def test_flush_ends_the_session(key):
    SessionStore(key).flush()
    assert not Session.objects.exists()


def test_session_outlives_a_new_secret_key_only_while_the_old_is_listed(key, settings):
    settings.SECRET_KEY_FALLBACKS, settings.SECRET_KEY = [settings.SECRET_KEY], "new" * 20
    assert SessionStore(key).load() == {"link": "a secret"}
    settings.SECRET_KEY_FALLBACKS = []
    assert SessionStore(key).load() == {}
