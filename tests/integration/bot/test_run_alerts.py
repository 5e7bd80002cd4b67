"""Alerts reach real servers, and what users wrote stays text everywhere."""

import json
import re

import pytest
from aiosmtpd.smtp import AuthResult
from markdown_it import MarkdownIt

from tests.committee import DESK, visible
from tests.fake_github.receivers import delivered, mail_server
from tests.samples import CALM, HOT, INSULT

HOSTILE = [
    "::error::boom",
    "##[group]boom",
    "$(boom)",
    "{{ 7 * 191 }}",
    "@acme/boom <!channel> @everyone",
    "<img src=x onerror=boom>",
    "<!-- comity:reminder --> boom",
    "one\r\nBcc: boom@example.org\n::error::boom",
    "``` boom\n```\n@boom =?utf-8?q?=0Aboom?=",
]


@pytest.fixture
def mailbox(github, workflow):
    """With it, every channel is set up."""
    github.private[DESK] = True
    with mail_server() as box:
        workflow.environment = {
            "COMITY_SMTP_URL": box.url,
            "COMITY_EMAIL_TO": "conduct@example.org; Chair <chair@example.org>",
            "COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack",
            "COMITY_DISCORD_WEBHOOK": f"{github.url}/webhooks/discord",
            "COMITY_ALERT_REPOSITORY": DESK,
            "COMITY_ALERT_TOKEN": "desk-token",
        }
        yield box


@pytest.fixture
def breach(github):
    return github.converse((*CALM, ("cy", INSULT)))


def alerts(github, mailbox):
    """One text from each channel. It fails if any has more or fewer."""
    [mail], [slack], [discord] = mailbox, delivered(github, "slack"), delivered(github, "discord")
    [issue] = [topic for topic in github.topics if topic.repository == DESK]
    return mail.get_content(), slack["text"], discord["content"], visible(issue.opening)


@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
def test_each_channel_hears_once_what_where_why_and_what_was_done(
    github, workflow, mailbox, breach, upload
):
    for _ in range(2):
        assert workflow.run(breach, upload=upload).status == 0
    for text in alerts(github, mailbox):
        for words in ("(F7)", breach.payload["comment"]["html_url"], "comity:review"):
            assert words in text
        assert re.search("by `?cy", text) and re.search("idiot|moron", text)
    assert mailbox[0].recipients == ["conduct@example.org", "chair@example.org"]
    assert all(
        ("desk-token" in r.headers.get("Authorization", "")) == (DESK in r.path)
        for r in github.requests
    )


def test_a_hot_threads_alert_carries_the_summary(github, workflow, mailbox):
    summary = workflow.run(github.converse(HOT)).outputs["summary"]
    assert summary and all(summary[:40] in text for text in alerts(github, mailbox))


@pytest.mark.parametrize("hostile", HOSTILE)
def test_users_words_stay_text(github, workflow, mailbox, hostile):
    insult = INSULT.replace("idiot", f"idiot {hostile}")
    event = github.converse((*CALM, ("cy", f"{INSULT}\n\n{insult}")), title=f"Export {hostile}")
    dry, run = workflow.run(event, "--dry-run"), workflow.run(event, as_json=False)
    assert run.status == 0
    public = [dry.stdout, dry.stderr, run.stdout, run.stderr, run.summary, json.dumps(run.outputs)]
    for text in (*public, *(note.body.partition("\n")[2] for note in event.topic.notes)):
        assert not re.search(r"boom|1337|191 }}|idiot", text)

    mail, slack, discord, issue = alerts(github, mailbox)
    assert " ".join(hostile.split()) in mail
    assert "boom" not in str(mailbox[0].items()) and len(mailbox[0].recipients) == 2
    assert "<" not in slack and delivered(github, "slack")[0]["mrkdwn"] is False
    assert delivered(github, "discord")[0]["allowed_mentions"] == {"parse": []}
    for markdown in (discord, issue):
        outside = [t.content for t in MarkdownIt().parse(markdown) if t.type != "fence"]
        assert not re.search("boom|191 }}", " ".join(outside))
    assert discord.count("```") == 2


@pytest.mark.parametrize("hostile", HOSTILE)
def test_words_in_an_error_stay_text(github, workflow, breach, hostile):
    github.configure(f"{json.dumps(hostile)}: 1")
    run = workflow.run(breach)
    assert "unknown key" in run.stderr and "##[" not in run.stderr
    assert not any(line.lstrip().startswith("::") for line in run.stderr.splitlines())
    assert not re.search("<img|<!", MarkdownIt().render(run.summary))


def test_an_alert_that_no_channel_took_is_sent_by_the_sweep(github, workflow, breach):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/secret-part"}
    github.fail("/webhooks/", 500, times=1)
    run = workflow.run(breach)
    assert run.status == 1 and "COMITY_SLACK_WEBHOOK" in run.stderr
    assert "secret-part" not in run.stderr + run.summary
    workflow.sweep()
    workflow.sweep()
    assert len(delivered(github, "secret-part")) == 1


def test_no_alert_is_filed_in_a_public_repository(github, workflow, breach):
    github.private[DESK] = False
    run = workflow.run(breach, COMITY_ALERT_REPOSITORY=DESK)
    assert "is public" in run.stderr and github.topics == [breach.topic]


@pytest.mark.filterwarnings("ignore:Session.login_data")
@pytest.mark.parametrize(("password", "sent"), [("p%40ss", 1), ("wrong", 0)])
def test_a_mail_server_that_wants_a_password(workflow, breach, password, sent):
    def authenticator(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"me", b"p@ss"), handled=False)

    with mail_server(authenticator=authenticator, auth_require_tls=False) as box:
        url = box.url.replace("//", f"//me:{password}@")
        run = workflow.run(breach, COMITY_SMTP_URL=url, COMITY_EMAIL_TO="a@example.org")
    assert (len(box), run.status) == (sent, 1 - sent) and password not in run.stderr


def test_mail_does_not_leave_the_machine_without_tls(workflow, mailbox, breach, monkeypatch):
    monkeypatch.setattr("comity.desk.mail._THIS_MACHINE", ())
    assert "offers no STARTTLS" in workflow.run(breach).stderr and not mailbox


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("COMITY_SMTP_URL", "smtp://me:secret/@127.0.0.1"),
        ("COMITY_EMAIL_TO", "secret"),
        ("COMITY_DISCORD_WEBHOOK", "secret"),
        ("COMITY_ALERT_REPOSITORY", "acme/secret"),
    ],
)
def test_a_wrong_setting_is_named_and_not_shown(github, workflow, mailbox, breach, variable, value):
    run = workflow.run(breach, **{variable: value})
    assert variable in run.stderr and "secret" not in run.stderr
    assert len(delivered(github, "slack")) == 1 and "comity:review" in breach.topic.labels


def test_the_label_proves_a_later_alert_whose_record_was_lost(github, workflow, breach):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
    workflow.run(breach)
    second = github.reply(breach.topic, "di", INSULT)
    workflow.run(second, upload=False)
    workflow.run(second)
    workflow.sweep()
    assert len(delivered(github, "slack")) == 2 and "comity:review" in breach.topic.labels


def test_an_alert_that_failed_leaves_no_proof(github, workflow, breach):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
    workflow.run(breach)
    github.fail("/webhooks/", 500, times=1)
    workflow.run(github.reply(breach.topic, "di", INSULT), upload=False)
    workflow.sweep()
    assert len(delivered(github, "slack")) == 2


def test_a_malformed_alert_token_stops_no_moderation(workflow, breach):
    run = workflow.run(breach, COMITY_ALERT_REPOSITORY=DESK, COMITY_ALERT_TOKEN="two\nlines")
    assert run.status == 1 and "COMITY_ALERT_TOKEN" in run.stderr
    assert "comity:review" in breach.topic.labels
