"""Fixtures that open a ledger's page in Chromium, from a local file."""

from datetime import UTC, datetime

import pytest
from playwright.sync_api import Error, sync_playwright

from comity.ledger.store import Ledger
from comity.policy.config import Config
from comity.report import audit, dashboard
from comity.report.overview import overview_of
from scripts.screenshot import installed_browser

__all__ = ["browser", "show"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=installed_browser())
        except Error:
            pytest.skip("no Chromium: put one on PATH, or run `playwright install chromium`")
        yield launched


@pytest.fixture
def show(browser, tmp_path):
    """Opens a ledger's page, and afterwards checks that it fetched nothing and raised nothing."""
    file, heard, pages = tmp_path / "report.html", [], []

    def open_page(records, width=1200, **options):
        with Ledger() as ledger:
            ledger.add(*records)
            overview = overview_of(ledger, Config(), datetime.now(UTC))
            file.write_text(dashboard.render(overview, audit.trail(ledger)), encoding="utf-8")
        size = {"width": width, "height": 800}
        pages.append(page := browser.new_page(viewport=size, offline=True, **options))
        for event in ("request", "console", "pageerror", "dialog"):
            page.on(event, lambda what: heard.append(getattr(what, "url", what)))
        page.goto(file.as_uri())
        page.heard = heard
        return page

    yield open_page
    for page in pages:
        page.close()
    assert set(heard) == {file.as_uri()}
