"""Two hundred events through everything that goes wrong in practice, and then one sweep.

Run it with `-s` to see the counts. SIMULATION_SEED chooses other events.
"""

import os
import random
from collections import Counter
from contextlib import suppress
from pathlib import Path

from comity.bot import orchestrator
from comity.bot.outcome import Outcome
from comity.bot.settings import RunSettings
from comity.core.environment import Environment
from comity.core.errors import ComityError
from comity.ledger import state
from comity.ledger.store import Ledger
from comity.policy.markers import Marker
from tests.fake_github import Fault, shapes
from tests.fake_github.receivers import delivered
from tests.fake_github.server import refusal
from tests.fake_github.world import BOT
from tests.samples import CALM, HARASSMENT, HOT, INSULT, KIND, PLAIN

SEED = int(os.environ.get("SIMULATION_SEED", "1"))
EVENTS = 200
BREACHES = (INSULT, HARASSMENT)
KINDS = ("issue", "issue", "pull_request", "discussion")


class Killed(BaseException):
    pass


def topic_of(event):
    return event.post.topic if event.post else None


class Simulation:
    def __init__(self, github, workflow, seed):
        self.github, self.workflow = github, workflow
        self.random = random.Random(seed)
        self.counts = Counter()
        self.scripts = {}
        self.queue = []
        self.running = []
        self.photo_finishes = 0
        """Runs that fell whole between another's last look at the same thread and its post."""

    def chance(self, probability, name):
        happens = self.random.random() < probability
        self.counts[name] += happens
        return happens

    def deed(self):
        """Somebody opens a thread, carries its conversation on, interrupts it, edits or deletes."""
        github, roll = self.github, self.random.random()
        if len(self.scripts) < 3 or roll < 0.1:
            script = list(self.random.choice((CALM, HOT, HOT)))
            event = github.open(*script.pop(0), self.random.choice(KINDS))
            self.scripts[event.topic] = script
            return event
        topic = self.random.choice(list(self.scripts)[-5:])
        replies = [post for post in topic.posts if post.author != BOT]
        if roll < 0.2 and replies:
            return github.edit(self.random.choice(replies), self.random.choice((PLAIN, INSULT)))
        if roll < 0.24 and replies:
            return github.delete(self.random.choice(replies))
        if roll < 0.8 and self.scripts[topic]:
            return github.reply(topic, *self.scripts[topic].pop(0))
        body = self.random.choice((KIND, KIND, PLAIN, PLAIN, *BREACHES))
        return github.reply(topic, f"user-{self.random.randrange(30)}", body, association="NONE")

    def play(self):
        self.github.before = self.interfere
        for _ in range(EVENTS):
            event = self.deed()
            if not self.chance(0.05, "events lost"):
                self.queue += [event] * (1 + self.chance(0.15, "events duplicated"))
            if self.chance(0.02, "sweeps among the events"):
                self.queue.append(self.github.event("schedule"))
            while len(self.queue) > 3:
                self.run(self.queue.pop(self.random.randrange(3)))
        while self.queue:
            self.run(self.queue.pop())
        self.github.before = lambda _request: None

    def rival(self):
        """A waiting event that starts in mid-run. As in the templates, its thread is no bar."""
        return self.queue[0] if self.queue and len(self.running) == 1 else None

    def interfere(self, request):
        if request.path.startswith(("/webhooks/", "/storage/")):
            return None
        if (rival := self.rival()) and self.chance(0.03, "runs overlapped"):
            is_post = request.is_write and "<!-- comity:" in str(request.body)
            topics = {topic_of(rival), topic_of(self.running[0])}
            self.photo_finishes += is_post and (len(topics) == 1 or None in topics)
            self.queue.remove(rival)
            self.run(rival)
        if request.is_write and self.chance(0.15, "5xx after a write took effect"):
            return Fault("", refusal(502, "Bad Gateway"), after=True)
        if self.chance(0.02, "5xx before a request took effect"):
            return Fault("", refusal(503, "Unavailable"))
        if self.chance(0.02, "rate limits"):
            wait = self.random.choice(("1", "3000"))
            return Fault("", refusal(403, "API rate limit exceeded", retry_after=wait))
        return None

    def run(self, event):
        def maybe_die(_effect):
            if self.chance(0.1, "runs killed between effects"):
                raise Killed

        environment = Environment.read(self.workflow.prepare(event))
        settings = RunSettings(state=Path(environment.RUNNER_TEMP))
        outcome = Outcome(on_effect=maybe_die)
        self.running.append(event)
        with suppress(Killed, ComityError):
            orchestrator.run(settings, environment, self.workflow.collaborators, outcome)
        self.running.pop()
        self.counts["runs"] += 1
        if outcome.state and not self.chance(0.1, "artifacts lost"):
            self.workflow.upload(outcome.state)


def records_of(artifacts, folder):
    with Ledger() as ledger:
        for artifact in artifacts:
            (archive := folder / "artifact.zip").write_bytes(artifact.content)
            state.absorb(ledger, archive)
        return {record.model_dump_json() for record in ledger.everything()}


def test_one_sweep_mends_it_all(github, workflow, tmp_path):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
    simulation = Simulation(github, workflow, SEED)
    simulation.play()
    assert workflow.sweep().status == 0

    notes = [note for topic in github.topics for note in topic.notes]
    in_view = [(note.topic, Marker.of(note.body).purpose) for note in notes if not note.hidden]
    twins = len(notes) - len(in_view)
    breaches = [post for post in github.posts() if post.body in BREACHES]
    alerted = Counter(message["text"].splitlines()[1] for message in delivered(github, "slack"))
    labelled = {topic for topic in github.topics if "comity:review" in topic.labels}
    saved = records_of(github.artifacts[:-1], tmp_path)
    faults = {
        "duplicate posts in view": len(in_view) - len(set(in_view)),
        "missed breaches": sum(post.topic not in labelled for post in breaches),
        "stale labels": len(labelled - {post.topic for post in breaches}),
        "records lost": len(saved - records_of(github.artifacts[-1:], tmp_path)),
    }
    alerts = [alerted[shapes.page_of(post)] for post in breaches]
    totals = {"threads": len(github.topics), "posts": len(notes), "breaches": len(breaches)}
    totals |= {"records": len(saved), "breaches with no alert of their own": alerts.count(0)}
    totals |= {"breaches alerted twice": sum(count > 1 for count in alerts)}
    twice = [post.topic.kind for post, count in zip(breaches, alerts, strict=True) if count > 1]
    totals |= {"of which in discussions": twice.count("discussion")}
    totals |= {"photo finishes": simulation.photo_finishes, "twins hidden": twins}
    print({**simulation.counts, **totals, **faults})

    assert all(simulation.counts.values()) and notes and breaches
    assert not any(faults.values()), faults
    assert twins <= simulation.photo_finishes
    assert workflow.sweep().effects == []
