"""Finding things in the page's two tables, and keeping one's place in them."""

import re

import pytest
from playwright.sync_api import expect

from comity.core.flags import Flag
from tests import made_up_ledger as made
from tests.browser import *  # noqa: F403

URL = "https://github.com/acme/widgets/issues/12"


def status(page, table):
    return page.locator(f"#{table} [role=status]")


def matching(count):
    return re.compile(f"of {count}$" if count else "Nothing matches")


def renamed(records, id):
    return [record.model_copy(update={"thread": id}) for record in records]


def test_a_reference_finds_that_thread_and_its_records_and_no_other(show):
    lookalikes = [r for n in (1, 112, 120, 4180) for r in made.thread(n, title="Error 418 in #12")]
    from_a_file = renamed(made.thread(7, url=None), "418")
    elsewhere = renamed(made.thread(8, url=None), "not-acme/widgets#12")
    page = show([*made.thread(12), *from_a_file, *lookalikes, *elsewhere])
    for query, threads in {
        "#418": 1,
        "acme/widgets#12": 1,
        " ACME/Widgets#12 ": 1,
        "#12": 2,
        "#41": 0,
        URL: 1,
        f"{URL}#issuecomment-1": 1,
        "github.com/acme/widgets/pull/12/files": 1,
        "(": 0,
    }.items():
        for table, each in (("threads", 1), ("audit", 5)):
            page.locator(f"#{table} input").fill(query)
            expect(status(page, table), query).to_have_text(matching(threads * each))


def test_the_trail_is_searched_in_the_pages_own_words(show):
    kind = made.thread(2, "+")[-1].model_copy(update={"flags": (Flag.F10,)})
    page = show([*made.thread(1, ".~~!+"), kind, made.reminder(1, made.START)])
    for query, count in {
        "possible breach": 1,
        "uncivil": 2,
        "F1": 1,
        "civil": 0,
        "escalated": 1,
    }.items():
        page.locator("#audit input").fill(query)
        expect(status(page, "audit"), query).to_have_text(matching(count))


def test_each_count_leads_to_a_list_of_that_many(show):
    page = show(made.community(200))
    counts = page.locator(".legend li, .strips li").all()
    assert len(counts) > 25
    for entry in counts:
        entry.get_by_role("link").click()
        table = page.url.partition("#")[2].partition("?")[0]
        expect(status(page, table)).to_have_text(matching(int(entry.locator("b").inner_text())))
        expect(page.locator(f"#{table} h2")).to_be_in_viewport()
    reminders = re.search(r"followed (\d+)", page.locator("#reminders").inner_text())[1]
    page.locator("#reminders").get_by_role("link", name="audit trail").click()
    expect(status(page, "audit")).to_have_text(matching(reminders))


@pytest.mark.parametrize("place", [".case", "#reminders", "#dismissals", "#threads", "#audit"])
def test_each_card_and_row_leads_to_its_own_records(show, place):
    own = [*made.thread(1, ".!", [0.1, 0.9]), made.reminder(1, made.START), made.dismissal(1, 0)]
    page = show([*made.thread(11), *own])
    page.locator(place).get_by_role(
        "link", name="Records of acme/widgets#1", exact=True
    ).first.click()
    expect(status(page, "audit")).to_have_text("1–7 of 7")
    expect(status(page, "audit")).to_be_in_viewport()


@pytest.mark.parametrize("width", [375, 1200])
def test_paging_reloading_and_going_back_keep_the_view_and_the_place(show, width):
    page = show(made.community(200), width=width)
    threads = page.locator("#threads")
    page.get_by_text("Show as a table: Incivility").click()
    threads.get_by_role("searchbox").fill("i")
    threads.get_by_role("combobox").select_option("open")
    threads.get_by_role("button", name="Comments").click()
    threads.get_by_role("button", name="Next").click()
    first = threads.locator("tbody tr").first
    expect(first).to_be_in_viewport()
    row, shown = first.inner_text(), status(page, "threads").inner_text()
    assert shown.startswith("16–30")

    def is_as_it_was():
        expect(status(page, "threads")).to_have_text(shown)
        expect(first).to_be_in_viewport()
        expect(threads.get_by_role("combobox")).to_have_value("open")
        assert first.inner_text() == row

    page.reload()
    is_as_it_was()
    first.get_by_role("link", name="Records of").click()
    expect(first).not_to_be_in_viewport()
    page.go_back()
    is_as_it_was()
    expect(page.locator("#audit input")).to_have_value("")
    bookmark = page.url
    page.goto("about:blank")
    page.go_back()
    is_as_it_was()
    page.goto("about:blank")
    page.goto(bookmark)
    is_as_it_was()


def test_an_address_that_makes_no_sense_shows_the_table(show):
    page = show(made.thread(1))
    page.goto(f"{page.url}#%zz?threads-page=9&threads-filter=x&threads-sort=y&audit-page=-1")
    expect(status(page, "threads")).to_have_text("1–1 of 1")
    expect(status(page, "audit")).to_have_text("1–5 of 5")


@pytest.mark.parametrize("width", [320, 768, 880])
def test_no_column_is_off_the_screen(show, width):
    page = show(made.community(20), width=width)
    assert page.locator(".listing .scroll").evaluate_all(
        "boxes => boxes.map((box) => box.scrollWidth <= box.clientWidth)"
    ) == [True, True]


def test_one_figure_never_stands_beside_two_levels(show):
    shapes = [(0.296, 0.0), (0.3, 0.004), (0.7, -0.1), (0.704, -0.099)]
    records = [made.thread(n, ".", [p], score=score) for n, (p, score) in enumerate(shapes)]
    badges = show(r for each in records for r in each).locator("#threads .badge").all_inner_texts()
    assert set(badges) == {
        *("calm 29.6%", "tense 30%", "tense 70%", "hot 70.4%"),
        *("low -0.10", "medium -0.099", "medium 0.00", "high 0.004"),
    }
