"""What follows a forecast: a label for each level, an alert, and sometimes a reminder."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from comity.analysis.derailment.forecast import Level
from comity.policy import breaches, effects, reminder
from comity.policy.effects import ALERT, label_subject
from comity.policy.episode import RANK, Episode, episode_of
from comity.policy.reasons import PlanEntry, first_blocker, planned_unless, withheld
from comity.policy.situation import Situation

_QUIET_AFTER_ALERT = timedelta(hours=24)
"""A new spell of tension within this time causes no second alert."""
_NO_NEWS = "no person has written anything new"


def plan(situation: Situation) -> Iterator[PlanEntry]:
    forecast, level, thread = situation.forecast, situation.level, situation.thread
    if forecast is None or level is None or thread.kind == "commit":
        yield withheld("act on a forecast", "none was made in this visit")
        return
    episode, public = episode_of(situation), situation.in_public()
    finding = f"the forecast is {forecast.probability:.2f}, which is {level}"
    has_news = any(map(situation.is_news, thread.comments))
    is_private = public.level != level
    shown = (
        f"{finding}, but {public.level} without the private languages" if is_private else finding
    )
    yield from _in_public(public, shown, has_news, was_hot=episode.peak == "hot")
    blocker = _blocker(situation, episode, finding)
    is_cut_off = situation.history.unfinished(ALERT)
    is_advice = is_private or situation.config.mode == "advise"
    is_wanted = level == "hot" or is_advice or reminder.holds_a_threat(situation)
    yield planned_unless(
        effects.Alert(thread.id, forecast, level),
        finding,
        (blocker, blocker or ""),
        (not is_wanted, f"{finding}, which is reported only in advise mode or with a threat"),
        (not has_news and not is_cut_off, _NO_NEWS),
        (not is_cut_off and _is_reported(situation, episode, level), "it has been reported"),
    )


def _in_public(
    situation: Situation, finding: str, has_news: bool, *, was_hot: bool
) -> Iterator[PlanEntry]:
    episode = episode_of(situation)
    blocker = _blocker(situation, episode, finding)
    no_reminder = blocker or first_blocker(
        (not has_news, _NO_NEWS),
        (was_hot, "the thread is or was hot, which is for people to handle"),
    )
    yield reminder.plan(situation, episode, no_reminder)
    yield from _labels(situation, episode, finding, blocker, has_news)


def _blocker(situation: Situation, episode: Episode, finding: str) -> str | None:
    level = situation.level or "calm"
    return first_blocker(
        (level == "calm", finding),
        (RANK[level] <= RANK[episode.dismissed], f"{finding}, and a maintainer dismissed that"),
        (
            RANK[level] <= RANK[_level_of_removed_label(situation)],
            "a person removed the label of this level or a higher one",
        ),
    )


def _label_of(situation: Situation) -> dict[Level, str]:
    """The labels that are switched on, the lower level first."""
    tense, hot = situation.labels.tense, situation.labels.hot
    labels: dict[Level, str | None] = {"tense": tense, "hot": hot}
    return {level: label for level, label in labels.items() if label}


def _labels(
    situation: Situation, episode: Episode, finding: str, blocker: str | None, has_news: bool
) -> Iterator[PlanEntry]:
    labels, history = _label_of(situation), situation.history
    standing = [level for level, label in labels.items() if situation.has_label(label)]
    highest = max(map(RANK.__getitem__, standing), default=0)
    level = situation.level or "calm"
    if blocker or level not in labels:
        yield withheld("label the thread as tense or hot", blocker or "that label is off")
    else:
        rise = planned_unless(
            label := effects.Label(situation.thread.id, labels[level]),
            finding,
            (highest >= RANK[level], "the thread has it, or that of a higher level"),
            (level == "tense" and _is_labelled_breach(situation), "the breach label says more"),
            (not has_news and not history.unfinished(label.subject), _NO_NEWS),
        )
        highest = RANK[level] if rise.effect else highest
        yield rise
    for each in standing:
        yield planned_unless(
            unlabel := effects.Unlabel(situation.thread.id, labels[each]),
            "the tension is over" if episode.is_over else "a higher level replaces it",
            (not episode.is_over and RANK[each] >= highest, "the thread has not yet been quiet"),
            (history.put_by_a_person(unlabel.subject), "a person added it"),
        )


def _is_labelled_breach(situation: Situation) -> bool:
    """Whether the thread has the breach label, or gets it now."""
    if not (label := situation.labels.breach):
        return False
    standing = breaches.in_public(situation, breaches.standing(situation))
    return any(situation.has_label(label) or b.comment.id in situation.fresh for b in standing)


def _level_of_removed_label(situation: Situation) -> Level:
    """The highest level whose label a person took off."""
    for level, label in reversed(_label_of(situation).items()):
        if situation.history.undone_at(label_subject(label)) and not situation.has_label(label):
            return level
    return "calm"


def _is_reported(situation: Situation, episode: Episode, level: Level) -> bool:
    """By any alert that told of this level. Without the ledger, the hot label counts as one."""
    history = situation.history
    if RANK[episode.handled] >= RANK[level]:
        return True
    for step in history.steps:
        if step.subject == ALERT and step.finished and RANK[step.level] >= RANK[level]:
            is_recent = situation.now - step.at <= _QUIET_AFTER_ALERT
            if is_recent or episode.since is None or step.at >= episode.since:
                return True
    if not (label := situation.labels.hot):
        return False
    put = history.put_at(label_subject(label))
    return situation.has_label(label) or bool(put and situation.now - put <= _QUIET_AFTER_ALERT)
