import multiprocessing
import time
from ipaddress import ip_address

import pytest
import time_machine
from django.test import RequestFactory
from hypothesis import given
from hypothesis import strategies as st

from licensing.core.rate_limits import client_address, spend
from tests.accounts.builders import make_user

pytestmark = pytest.mark.urls("tests.core.urls")


def request(address="192.0.2.1", forwarded=""):
    return RequestFactory().get("/", REMOTE_ADDR=address, HTTP_X_FORWARDED_FOR=forwarded)


def test_third_request_waits_until_the_minute_ends(client, rate_limit):
    rate_limit(check="2/m")
    with time_machine.travel(time.time(), tick=False) as clock:
        assert client.get("/limited/").status_code == client.head("/limited/").status_code == 200
        clock.shift(45)
        refused = client.get("/limited/")
        assert (refused.status_code, refused["Retry-After"]) == (429, "15")
        clock.shift(15)
        assert client.get("/limited/").status_code == 200


@pytest.mark.django_db
def test_colleagues_at_one_address_each_have_their_own_count(client, rate_limit):
    rate_limit(check="1/m")
    for user in (make_user(), make_user()):
        client.force_login(user)
        assert [client.get("/limited/").status_code for _ in range(2)] == [200, 429]


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "198.51.100.7", "192.0.2.1"),
        (1, "198.51.100.7", "198.51.100.7"),
        (1, "203.0.113.9, 198.51.100.7", "198.51.100.7"),
        (2, "203.0.113.9, 198.51.100.7, 10.0.0.2", "198.51.100.7"),
        (2, "198.51.100.7", "192.0.2.1"),
        (1, "", "192.0.2.1"),
    ],
)
def test_only_our_own_proxies_are_believed(settings, proxies, forwarded, address):
    settings.RURALRADIO_PROXIES = proxies
    assert client_address(request(forwarded=forwarded)) == address


def test_any_forwarded_header_gives_an_address(settings):
    settings.RURALRADIO_PROXIES = 1

    @given(st.text() | st.text("0123456789abcdef:.,% "))
    def holds(forwarded):
        assert ip_address(client_address(request(forwarded=forwarded)))

    holds()


def test_one_ipv6_network_shares_a_count(rate_limit):
    rate_limit(check="1/m")
    addresses = ["2001:db8::1", "2001:db8::2", "2001:db8:0:1::1"]
    assert [spend("check", request(address)) > 0 for address in addresses] == [False, True, False]


def admitted(attempts):
    return sum(spend("check", request()) == 0 for _ in range(attempts))


def test_limit_is_exact_across_processes(rate_limit):
    rate_limit(check="100/h")
    with multiprocessing.get_context("fork").Pool(4) as pool:
        assert sum(pool.map(admitted, [50] * 4)) == 100


def test_damaged_file_of_counts_is_replaced(rate_limit, settings):
    rate_limit(check="1/m")
    (settings.RURALRADIO_RUN_DIR / "rate-limits.sqlite3").write_bytes(b"not a database" * 100)
    assert admitted(5) == 2
