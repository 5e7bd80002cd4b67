"""The page in a real browser, from a local file."""

import pytest
from playwright.sync_api import expect

from comity.ledger.records import ConductRecord, ProposalRecord
from comity.report import dashboard
from tests import made_up_ledger as made
from tests.browser import *  # noqa: F403

MARKUP = "</script><!--<img src=x onerror=alert(1)>\"' {{ 7*7 }} &amp; " + "w" * 200

CONTRASTS = """() => {
  const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const brightness = (colours) => {
    for (const colour of colours) { pen.fillStyle = colour; pen.fillRect(0, 0, 1, 1); }
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((byte) => byte / 255)
      .map((part) => part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (e) => e ? [...behind(e.parentElement), getComputedStyle(e).backgroundColor] : [];
  const speaks = (e) => [...e.childNodes].some((n) => n.nodeType === 3 && n.data.trim());
  return [...document.querySelectorAll("body *")]
    .filter((e) => e.checkVisibility() && speaks(e) && !e.closest("svg"))
    .map((e) => brightness([getComputedStyle(e).color]) / brightness(behind(e)))
    .map((ratio) => Math.max(ratio, 1 / ratio));
}"""


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def test_a_thread_that_needs_a_person_comes_first_with_summary_curve_and_links(show):
    page = show([*made.thread(1), *made.thread(2, ".~!", [0.1, 0.4, 0.9], title="Sync fails")])
    expect(page.get_by_role("heading", level=1)).to_have_text("1 thread needs a person")
    card = page.locator(".case")
    expect(card).to_be_in_viewport()
    expect(card).to_contain_text(made.SUMMARY)
    expect(card.get_by_role("img")).to_have_accessible_name(
        "The forecast over 3 comments: it starts at 10%, peaks at 90% and ends at 90%."
    )
    url = "https://github.com/acme/widgets/issues/2"
    links = card.get_by_role("link").evaluate_all("links => links.map((a) => a.href)")
    assert links[::2] == [url, f"{url}#issuecomment-2"]


@pytest.mark.parametrize("url", ["javascript:alert(1)", " data:text/html,x", "//host.invalid/x"])
def test_users_text_stays_text_and_only_the_web_is_linked(show, url):
    records = made.thread(1, ".!", [0.1, 0.9], title=MARKUP, summary=MARKUP, url=url)
    conduct = ConductRecord(thread=MARKUP, status="complete", file=MARKUP)
    page = show([*records, conduct, made.reminder(1, made.START), made.dismissal(1, 0)], width=320)
    for place in (
        ".case h3",
        ".summary",
        "#reminders",
        "#dismissals",
        "#conduct",
        "#threads tbody",
    ):
        expect(page.locator(place)).to_contain_text(MARKUP)
    assert page.locator("img, a:not([href^='#'])").count() == 0
    assert not overflows(page)


def test_the_policy_refuses_what_the_page_did_not_bring(show):
    page = show(made.thread(1))
    refused = page.evaluate("""() => new Promise((resolve) => {
      document.addEventListener("securitypolicyviolation", (e) => resolve(e.effectiveDirective));
      new Image().src = "beside-the-page.png";
    })""")
    assert refused == "img-src"
    del page.heard[1:]


@pytest.mark.parametrize("width", [320, 768, 1400])
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_fits_and_is_legible(show, width, scheme):
    page = show(made.community(150), width=width, color_scheme=scheme)
    page.locator("details").evaluate_all("all => all.forEach((each) => { each.open = true; })")
    assert not overflows(page)
    assert min(page.evaluate(CONTRASTS)) >= 4.5
    red = page.evaluate("parseInt(getComputedStyle(document.body).backgroundColor.slice(4))")
    assert (red < 128) == (scheme == "dark")


def test_the_keyboard_reaches_searches_sorts_and_pages(show):
    page = show([*made.community(40), *made.thread(99, "." * 11, title="Größe café")])
    threads = page.locator("#threads")

    def tab_to(target):
        for _ in range(200):
            page.keyboard.press("Tab")
            if target.evaluate("e => e === document.activeElement"):
                assert target.evaluate("e => getComputedStyle(e).outlineStyle") == "solid"
                return
        pytest.fail(f"the keyboard cannot reach {target}")

    tab_to(page.get_by_text("Show as a table: Incivility"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("group", name="Incivility").get_by_role("table")).to_be_visible()
    tab_to(threads.get_by_role("searchbox"))
    page.keyboard.type("CAFE #99")
    expect(threads.get_by_role("status")).to_have_text("1–1 of 1")
    threads.get_by_role("searchbox").clear()
    tab_to(threads.get_by_role("button", name="Comments"))
    page.keyboard.press("Space")
    expect(threads.locator("tbody tr").first).to_contain_text("Größe café")
    tab_to(threads.get_by_role("button", name="Next"))
    for _ in range(3):
        page.keyboard.press("Enter")
    expect(threads.get_by_role("status")).to_have_text("31–41 of 41")


def test_ten_thousand_threads_make_a_small_document_that_is_searched_whole(show):
    page = show(made.community(10_000))
    assert page.locator("*").count() < 10_000
    expect(page.locator("#threads [role=status]")).to_have_text("1–15 of 10,000")
    trail = page.locator("#audit")
    trail.get_by_role("searchbox").fill("widgets#7777")
    trail.get_by_role("combobox").select_option("forecast")
    expect(trail.get_by_role("status")).to_have_text("1–1 of 1")
    trail.get_by_role("searchbox").fill("no such thing")
    expect(trail.get_by_role("status")).to_have_text("Nothing matches.")


def test_a_shortened_audit_trail_says_so(show, monkeypatch):
    monkeypatch.setattr(dashboard, "MOST_RECORDS", 3)
    expect(show(made.thread(1)).locator("#audit")).to_contain_text("the newest 3 of 5 records")


@pytest.mark.parametrize(
    ("finding", "advice"),
    [
        ({"status": "missing"}, "comity coc init --contact"),
        ({"status": "outdated"}, "comity coc init --force"),
        ({"status": "incomplete", "missing_flags": ["F4"]}, "Take responsibility for your"),
        ({"status": "complete", "reporting": "placeholder"}, "Replace the placeholder"),
        ({"status": "pointer", "remedy": "coc-pointer"}, "Correct its link"),
    ],
)
def test_a_code_of_conduct_comes_with_what_to_do_and_its_proposal(show, finding, advice):
    proposal = ProposalRecord(thread="acme/widgets", subject="9", remedy="coc-improve")
    section = show([ConductRecord(thread="acme/widgets", **finding), proposal]).locator("#conduct")
    expect(section).to_contain_text(advice)
    link = "https://github.com/acme/widgets/issues/9"
    expect(section.get_by_role("link", name="#9")).to_have_attribute("href", link)


def test_an_empty_ledger_claims_nothing(show):
    page = show([])
    expect(page.get_by_role("heading", level=1)).to_have_text("No thread has been read yet")
    expect(page.locator("main")).to_contain_text("comity scan OWNER/REPO")
    assert page.locator("main svg, table").count() == 0


def test_undated_threads_are_counted_even_without_scripts(show):
    page = show(made.thread(1, ".!", at=None), java_script_enabled=False)
    assert page.locator(".case").is_visible()
    assert "2 comments have no usable date" in page.locator("#trends").inner_text()
