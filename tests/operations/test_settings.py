import re
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured
from hypothesis import given
from hypothesis import strategies as st

from licensing.operations.apps import unknown_settings
from licensing.settings.home import env, private_file, read_settings
from licensing.settings.security import read_rate_limits
from tests.processes import ROOT


def load(tmp_path, show="DEBUG", **variables):
    """Import the settings alone in a new process, and print an expression of them."""
    code = f"from licensing.settings import *; print({show})"
    variables = {"RURALRADIO_HOME": str(tmp_path / "home"), **variables}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=variables, cwd=ROOT, capture_output=True, text=True)


def test_defaults_are_safe_and_private(tmp_path):
    (tmp_path / "home").mkdir(mode=0o755)
    shown = load(
        tmp_path, "DEBUG, RURALRADIO_DEMO, sorted(set(ALLOWED_HOSTS))", RURALRADIO_DEMO="1"
    )
    assert shown.stdout == "False False ['127.0.0.1', '[::1]', 'localhost']\n"
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in (tmp_path / "home").iterdir()}
    assert modes["secret_key"] == modes["db.sqlite3"] == 0o600
    assert not any(mode & 0o077 for mode in modes.values())


def test_racing_writers_all_read_one_whole_key(tmp_path):
    def key(number):
        return private_file(tmp_path / "key", str(number) * 64).read_text()

    with ThreadPoolExecutor(8) as pool:
        (winner,) = set(pool.map(key, range(8)))
    assert len(winner) == 64
    assert [path.name for path in tmp_path.iterdir()] == ["key"]


def test_given_secret_key_is_used_as_typed_and_not_stored(tmp_path):
    key = "$" + "k#" * 30
    assert load(tmp_path, "SECRET_KEY", RURALRADIO_SECRET_KEY=key).stdout.strip() == key
    assert not (tmp_path / "home" / "secret_key").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_environment_wins_over_the_settings_file(tmp_path, encoding):
    (tmp_path / "home").mkdir()
    lines = '# Café\r\nexport RURALRADIO_TIME_ZONE="Pacific/Guam"\r\nRURALRADIO_PROXIES=2\r\n'
    (tmp_path / "home" / "settings.env").write_text(lines, encoding)
    shown = load(tmp_path, "TIME_ZONE, RURALRADIO_PROXIES", RURALRADIO_PROXIES="3")
    assert shown.stdout == "Pacific/Guam 3\n"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("CELERY_BROKER_URL", "redis://:hunter2@cache:port/0"),
        ("DATABASE_URL", "mysql://app:hunter2@db/radio"),
        ("DATABASE_URL", "postgres://app:hunter2@db:port/radio"),
        ("DATABASE_URL", "nonsense"),
        ("RURALRADIO_DEBUG", "ture"),
        ("RURALRADIO_HOME", "/dev/null/home"),
        ("RURALRADIO_LOG_LEVEL", "loud"),
        ("RURALRADIO_MAIL_FROM", "nobody"),
        ("RURALRADIO_PROXIES", "-1"),
        ("RURALRADIO_RATE_LIMITS", "chek=1/m"),
        ("RURALRADIO_SECRET_KEY", "hunter2"),
        ("RURALRADIO_SMTP_URL", "imap://app:hunter2@mail"),
        ("RURALRADIO_TIME_ZONE", "../Mars"),
        ("RURALRADIO_URL", "radio.example.com"),
    ],
)
@pytest.mark.processes
def test_bad_setting_is_named_with_no_traceback_and_no_password(deployment, name, value):
    result = deployment.manage("check", check=False, **{name: value})
    assert result.returncode == 2
    assert name in result.stderr
    assert "Traceback" not in result.stderr
    assert "hunter2" not in result.stderr


def test_debug_is_refused_at_a_public_address(tmp_path):
    result = load(tmp_path, RURALRADIO_DEBUG="true", RURALRADIO_URL="https://radio.example.com")
    assert "works only on loopback" in result.stderr


@pytest.mark.processes
def test_one_https_address_makes_the_deployment_check_clean(deployment):
    arguments = "check", "--deploy", "--fail-level=WARNING"
    result = deployment.manage(*arguments, RURALRADIO_URL="https://radio.example.com")
    assert "no issues (0 silenced)" in result.stdout


@pytest.mark.processes
def test_a_console_that_has_only_ascii_gets_the_rest_of_the_text(deployment):
    assert "(?1.959)" in deployment.manage("haat", "--help", PYTHONIOENCODING="ascii").stdout


def test_misspelled_setting_is_reported_with_the_nearest_name(monkeypatch):
    monkeypatch.setenv("RURALRADIO_SMPT_URL", "smtp://localhost")
    assert "Did you mean RURALRADIO_SMTP_URL?" in [warning.hint for warning in unknown_settings()]


def test_manual_lists_every_setting_once():
    listed = re.findall(r"^\| `([A-Z0-9_]+)`", (ROOT / "docs/settings.md").read_text(), re.M)
    assert sorted(listed) == sorted(env.names)


@given(st.text() | st.text("check=api 0159/smhd,"))
def test_any_rate_limits_are_read_or_refused(text):
    try:
        limits = read_rate_limits(text)
    except ImproperlyConfigured as error:
        assert "RURALRADIO_RATE_LIMITS" in str(error)
    else:
        assert all(allowed > 0 and seconds > 0 for allowed, seconds in limits.values())


@given(st.text() | st.text("A_=\"' #\n\r\0export"))
def test_any_settings_file_is_read_or_refused_by_line(text):
    try:
        variables = read_settings(text)
    except ImproperlyConfigured as error:
        assert re.search(r"line \d+", str(error))
    else:
        assert all(name and "=" not in name and "\0" not in variables[name] for name in variables)
