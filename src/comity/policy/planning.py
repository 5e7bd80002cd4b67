"""The plan for one thread: the difference between how it stands and how it should."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from comity.core.thread import Thread
from comity.policy import allowance, breaches, heat, overlap, pile_on, thanks, unread
from comity.policy.commands import Command, is_muted
from comity.policy.config import Config
from comity.policy.effects import (
    REACTION,
    REMINDER,
    USAGE,
    VISIBILITY,
    Alert,
    Edit,
    Effect,
    Hide,
    Label,
    Lock,
    PileOnAlert,
    Post,
    React,
    Relabel,
    ThreadEffect,
    Unlock,
    UnreadAlert,
)
from comity.policy.markers import Marker
from comity.policy.reasons import PlanEntry, first_blocker, planned, withheld
from comity.policy.situation import Situation

_ORDER: dict[type[Effect], int] = {
    Unlock: 0,
    Post: 1,
    Edit: 1,
    Lock: 3,
    Alert: 4,
    PileOnAlert: 4,
    UnreadAlert: 4,
    Relabel: 5,
}
"""Posts come early, so that the thread has had little time to change, and before a lock, which
would refuse them. An alert lists the effects before it. `Relabel` is last, and so is a `Label`
where an alert can be sent, because a label's date tells later runs that it was."""


def plan(situation: Situation) -> list[ThreadEffect]:
    """What to do, in order. Once it is done, the same findings give an empty plan."""
    effects = [entry.effect for entry in explain(situation) if entry.effect]
    order = _ORDER
    if situation.has_channel and any(isinstance(effect, Alert) for effect in effects):
        order = {**_ORDER, Label: 5}
    return sorted(effects, key=lambda effect: order.get(type(effect), 2))


def explain(situation: Situation) -> list[PlanEntry]:
    """Each effect that the rules considered, with the reason why it is planned or withheld."""
    config, thread = situation.config, situation.thread
    if blocker := first_blocker(
        (config.mode == "observe", "the mode is observe"),
        (config.ignore.has_label(thread.labels), "the thread has a label in `ignore.labels`"),
    ):
        return [withheld("act", blocker)]
    entries = _considered(situation)
    if config.mode != "advise":
        return overlap.without_others_alerts(situation, allowance.limited(situation, entries))
    return [
        withheld(entry.action, "the mode is advise", entry.about)
        if entry.effect and not isinstance(entry.effect, Alert)
        else entry
        for entry in entries
    ]


def _considered(situation: Situation) -> list[PlanEntry]:
    entries = list(_acknowledgements(situation))
    if is_muted(situation.commands):
        return [*entries, withheld("act on findings", "the thread is muted")]
    entries += [*thanks.plan(situation), *breaches.plan(situation), *_duplicate_posts(situation)]
    has_alert = any(isinstance(entry.effect, Alert) for entry in entries)
    for entry in heat.plan(situation):
        is_second = has_alert and isinstance(entry.effect, Alert)
        reason = "the alert of a breach carries the forecast"
        entries.append(withheld(entry.action, reason) if is_second else entry)
    return [*entries, *pile_on.plan(situation), *unread.plan(situation)]


def is_left_alone(config: Config, thread: Thread, commands: Iterable[Command]) -> bool:
    """Whether the thread need not even be judged."""
    return config.ignore.has_label(thread.labels) or is_muted(commands)


def _acknowledgements(situation: Situation) -> Iterator[PlanEntry]:
    thread, history = situation.thread, situation.history
    given = {each.comment: each for each in situation.commands if each.comment in situation.fresh}
    explained = situation.notes_for(USAGE) or any(
        step.subject == USAGE and step.finished for step in history.steps
    )
    for comment in () if thread.locked else thread.comments:
        if comment.id not in given:
            continue
        is_unknown = given[comment.id].name == "unknown"
        if is_unknown and not explained:
            explained = True
            text = Marker(USAGE).on(situation.config.messages.render("usage"))
            yield planned(Post(thread.id, USAGE, text, comment), "its command is not understood")
        if not history.ever("react", REACTION, comment.id):
            reaction = "confused" if is_unknown else "+1"
            yield planned(React(thread.id, comment, reaction), "it gave a command")


def _duplicate_posts(situation: Situation) -> Iterator[PlanEntry]:
    """GitHub cannot post only if absent, so two runs in the same instant may both have posted."""
    seen = set()
    for note in situation.notes:
        key = (note.marker.purpose, "" if note.marker.purpose == REMINDER else note.marker.detail)
        hidden = note.comment.removed or situation.history.ever("hide", VISIBILITY, note.comment.id)
        if key in seen and not hidden:
            hide = Hide(situation.thread.id, note.comment, "duplicate")
            yield planned(hide, "Comity posted it twice")
        seen.add(key)
