"""Events through everything that goes wrong in practice, and then one sweep.

Run it with `-s` to see the counts. SIMULATION_SEEDS and SIMULATION_EVENTS make it longer.
"""

import os
import random
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest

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

SEEDS = range(1, 1 + int(os.environ.get("SIMULATION_SEEDS", "3")))
EVENTS = int(os.environ.get("SIMULATION_EVENTS", "70"))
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
        self.unheard = Counter()
        """By address: the alerts whose record another run could not have had."""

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
        runs_before = self.counts["runs"]
        with suppress(Killed, ComityError), self.workflow.job(event):
            orchestrator.run(settings, environment, self.workflow.collaborators, outcome)
        self.running.pop()
        overlapped = self.running or self.counts["runs"] > runs_before
        self.counts["runs"] += 1
        is_saved = outcome.state and not self.chance(0.1, "artifacts lost")
        if is_saved:
            self.workflow.upload(outcome.state)
        if overlapped or not is_saved or any("saved state" in each for each in outcome.warnings):
            alerts = (effect for effect, _ in outcome.effects if effect.name == "alert")
            self.unheard.update(alert.about.url for alert in alerts if alert.about)


def records_of(artifacts, folder):
    """Every effect, and every other fact, whose needless versions a sweep drops."""
    with Ledger() as ledger:
        for artifact in artifacts:
            (archive := folder / "artifact.zip").write_bytes(artifact.content)
            state.absorb(ledger, archive)
        return {
            record.model_dump_json()
            if record.kind == "effect"
            else (record.kind, record.thread, record.comment, record.subject)
            for record in ledger.everything()
            if record.kind != "backlog"
        }


@pytest.mark.parametrize("seed", SEEDS)
def test_one_sweep_mends_it_all(github, workflow, tmp_path, seed):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
    simulation = Simulation(github, workflow, seed)
    simulation.play()
    assert workflow.sweep().status == 0
    workflow.run(github.event("workflow_dispatch"), COMITY_ONLY="coc-analyzer")

    notes = [note for topic in github.topics for note in topic.notes]
    in_view = [(note.topic, Marker.of(note.body).purpose) for note in notes if not note.hidden]
    twins = len(notes) - len(in_view)
    breaches = [post for post in github.posts() if post.body in BREACHES]
    alerted = Counter(
        word for each in delivered(github, "slack") for word in set(each["text"].split())
    )
    labelled = {topic for topic in github.topics if "comity:review" in topic.labels}
    at_their_limit = {topic for topic in github.topics if len(topic.timeline) >= 4}
    saved = records_of(github.artifacts[:-1], tmp_path)
    faults = {
        "duplicate posts in view": len(in_view) - len(set(in_view)),
        "missed labels": sum(post.topic not in labelled | at_their_limit for post in breaches),
        "stale labels": len(labelled - {post.topic for post in breaches}),
        "records lost": len(saved - records_of(github.artifacts[-1:], tmp_path)),
    }
    alerts = {url: alerted[url] for url in map(shapes.page_of, breaches)}
    faults["breaches with no alert"] = sum(count == 0 for count in alerts.values())
    faults["alerts repeated in spite of their record"] = sum(
        count > 1 + simulation.unheard[url] for url, count in alerts.items()
    )
    totals = {"threads": len(github.topics), "posts": len(notes), "breaches": len(breaches)}
    totals |= {"records": len(saved), "alerted twice": sum(n > 1 for n in alerts.values())}
    totals |= {"photo finishes": simulation.photo_finishes, "twins hidden": twins}
    print({**simulation.counts, **totals, **faults})

    assert simulation.counts["artifacts lost"] and simulation.counts["runs overlapped"] and breaches
    assert not any(faults.values()), faults
    assert twins <= simulation.photo_finishes
    assert workflow.sweep().effects == []
