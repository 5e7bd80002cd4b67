"""The page of a ledger that real runs wrote."""

from typing import get_args

from playwright.sync_api import expect

from comity.ledger.state import open_ledger
from comity.policy.effects import ThreadEffect
from comity.policy.proposals import ProposalWrite
from tests.browser import *  # noqa: F403
from tests.conduct_samples import TEMPLATE, WHOLE
from tests.fake_github.fixtures import *  # noqa: F403
from tests.samples import CALM, HARASSMENT, HOT, INSULT, KIND, PLAIN

COC = "CODE_OF_CONDUCT.md"
UNSAFE = WHOLE.replace("- Do not post sexual jokes.\n", "")


def records_of(run):
    with open_ledger(run.state) as ledger:
        return list(ledger.everything())


def test_every_kind_of_effect_is_in_the_trail(github, workflow, show):
    github.push({"rules.tpl": TEMPLATE})
    github.configure(
        "mode: enforce\nenforce: {lock-after: 2}\nthresholds: {hot: 1}\n"
        "code-of-conduct: {template: rules.tpl}"
    )
    for text in (None, UNSAFE.replace("conduct@", "noreply@"), UNSAFE):
        workflow.run(github.push({COC: text, "README.md": "# Widgets"}))
    workflow.run(github.converse((*HOT[:1], *HOT[3:])))
    topic = github.converse(CALM).topic
    workflow.run(thanks := github.reply(topic, "cy", KIND, association="NONE"))
    workflow.run(github.edit(thanks.post, INSULT))
    workflow.run(github.reply(topic, "di", HARASSMENT))
    workflow.run(github.reply(topic, "maintainer", "/comity dismiss"))
    page = show(records_of(workflow.sweep()))

    trail = page.locator("#audit")
    trail.get_by_role("combobox").select_option("effect")
    for name in {effect.name for effect in (*get_args(ThreadEffect), *get_args(ProposalWrite))}:
        trail.get_by_role("searchbox").fill(name)
        expect(trail.locator("tbody")).to_contain_text(f": {name}")
        expect(trail.locator("tbody")).not_to_contain_text("None")
    expect(page.locator("#reminders")).to_contain_text("What followed")
    expect(page.locator("#dismissals")).to_contain_text("dismissed 2 possible breaches")

    conduct, issue = page.locator("#conduct"), github.topics[1]
    expect(conduct).to_contain_text("Add a sentence such as “Do not post sexual content")
    expect(conduct.get_by_role("link")).to_have_text(f"#{issue.number}")
    assert conduct.get_by_role("link").get_attribute("href").endswith(f"/issues/{issue.number}")


def test_a_dismissed_opening_post_stops_counting(github, workflow, show):
    github.private[github.repository] = True
    workflow.run(event := github.open("cy", f"{PLAIN} {INSULT}"))
    page = show(
        records_of(workflow.run(github.reply(event.topic, "maintainer", "/comity dismiss")))
    )
    expect(page.get_by_role("heading", level=1)).to_have_text("No thread needs a person now")
    expect(page.locator(".figures dd").last).to_have_text("0")
