"""Chromium against a live server."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.test import Client
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def chromium():
    executable = os.environ.get("RURALRADIO_TEST_CHROMIUM") or shutil.which("chromium")
    if not executable:
        pytest.fail("these tests need Chromium on PATH, or RURALRADIO_TEST_CHROMIUM")
    # Playwright keeps an event loop running in this thread, which the ORM takes for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def open_page(chromium, live_server):
    """Opens a page in a browser of its own, and fails if the content policy refuses anything."""
    contexts, refusals = [], []

    def note(message):
        if "Content Security" in message.text:
            refusals.append(message.text)

    def open_page(user=None, **options):
        context = chromium.new_context(base_url=live_server.url, **options)
        contexts.append(context)
        if user:
            client = Client()
            client.force_login(user)
            cookie = client.cookies[settings.SESSION_COOKIE_NAME]
            context.add_cookies(
                [{"name": cookie.key, "value": cookie.value, "url": live_server.url}]
            )
        page = context.new_page()
        page.on("console", note)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert refusals == []


def axe_violations(page):
    # To preload, axe would inline stylesheets, which the content policy refuses.
    options = {"resultTypes": ["violations"], "preload": False}
    return [
        f"{violation['id']}: {node['html'][:200]}"
        for violation in Axe().run(page, options=options).response["violations"]
        for node in violation["nodes"]
    ]
