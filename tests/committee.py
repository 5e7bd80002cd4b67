"""A desk on the fake GitHub, as its committee sees it."""

import io
import zipfile

from markdown_it import MarkdownIt

from comity.core.thread import Comment
from comity.desk.cases import Desk, entry_in
from comity.desk.repository import DeskRepository
from comity.github.client import GitHub
from tests.fake_github.receivers import delivered
from tests.fake_github.shapes import page_of

DESK = "acme/desk"


class Committee:
    def __init__(self, github, workflow):
        self.github, self.workflow = github, workflow
        github.private[DESK], github.elsewhere[DESK] = True, {}
        workflow.environment = {
            "COMITY_ALERT_REPOSITORY": DESK,
            "COMITY_ALERT_TOKEN": "desk-token",
            "COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack",
        }

    @property
    def issues(self):
        return [topic for topic in self.github.topics if topic.repository == DESK]

    @property
    def case(self):
        """The only one."""
        [case] = self.issues
        return case

    @property
    def messages(self):
        return [each["text"] for each in delivered(self.github, "slack")]

    @property
    def everything(self):
        """The text of Comity's and people's posts, and what the markers hold."""
        client = GitHub("desk-token", self.github.url)
        cases = [file.case for file in Desk(DeskRepository(client, client.token, DESK)).files]
        entries = [entry_in(Comment("", post.body)) for each in self.issues for post in each.posts]
        return "".join(map(text_of, self.issues)) + repr((cases, entries))

    def say(self, words, case=None, member="chair"):
        """Comment in a case and let a sweep run. Returns Comity's answers."""
        case = case or self.case
        self.github.reply(case, member, words)
        count = len(case.posts)
        run = self.workflow.sweep()
        assert run.status == 0, run.stderr
        return "\n".join(map(visible, case.posts[count:]))

    def paste(self, post, words="Comity missed this: {}"):
        body = words.format(page_of(post))
        return self.github.open("chair", body, title="A report", repository=DESK).topic


def visible(post):
    """Without the marker."""
    return post.body.partition("-->")[2] if post.body.startswith("<!--") else post.body


def text_of(case):
    return "\n".join(map(visible, (case.opening, *case.posts)))


def outside_fences(case):
    posts = (case.opening, *case.posts)
    tokens = (token for post in posts for token in MarkdownIt().parse(visible(post)))
    return " ".join(token.content for token in tokens if token.type != "fence")


def public_traces(github, *runs):
    """All that anyone can read of these runs, with every artifact unpacked."""
    archives = [zipfile.ZipFile(io.BytesIO(each.content)) for each in github.artifacts]
    files = [
        archive.read(name).decode("latin-1") for archive in archives for name in archive.namelist()
    ]
    return "\n".join((*files, *(run.stdout + run.stderr + run.summary for run in runs)))
