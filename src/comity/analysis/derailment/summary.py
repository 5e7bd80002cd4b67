"""The summary of a thread's dynamics, made from scores alone so that it can leak no text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from comity.analysis.contribution.builtin import tones_of
from comity.analysis.derailment.forecast import TENSE, level_of
from comity.analysis.derailment.turns import Turn
from comity.models.heads import ACTS
from comity.models.reading import LIKELY

_DOINGS = {
    "reports": "reporting a problem",
    "asks": "asking questions",
    "suggests": "proposing a change",
    "explains": "explaining",
    "agrees": "agreeing",
    "disagrees": "disagreeing",
    "refuses": "turning a request down",
    "urges": "pressing for action",
    "moderates": "calling for order",
    "feels_unheard": "saying they were not heard",
    "argues_values": "arguing over values",
    "blames": "laying blame",
}
_TONES = {
    "frustration": "frustration",
    "impatience": "impatience",
    "mocking": "mockery",
    "irony": "irony",
    "vulgarity": "vulgarity",
    "threat": "a threat",
    "entitlement": "entitlement",
    "insulting": "insult",
    "identity_attack": "name-calling",
}
_CLEAR_ACT = 0.35
_FRICTION = 0.3
_CLEAR_CHANGE = 0.1


def turning_point(turns: Sequence[Turn], risks: Sequence[float]) -> Turn | None:
    """The turn that began the run of friction which first made the thread tense."""
    index = next((index for index, risk in enumerate(risks) if risk >= TENSE), None)
    if index is None:
        return None
    while index > 0 and _is_sharp(turns[index - 1]):
        index -= 1
    return turns[index]


def summarise(
    turns: Sequence[Turn],
    risks: Sequence[float],
    turned: Turn | None,
    trigger: str | None,
    unread: int,
) -> str:
    """Intentions, strategies, how the tone moved and where it turned, in that order."""
    if not turns:
        parts = ["No comment holds words that the model can judge."]
    elif turned is None:
        parts = [_intentions(turns), _calm(turns)]
    else:
        after = [turn for turn in turns if turn.number > turned.number]
        parts = [_intentions(turns), _turn(turned), _spread(after), _trend(risks)]
    if trigger:
        parts.append(f"The likely trigger is {trigger}.")
    if unread:
        parts.append(f"{_counted(unread, 'comment')} in another language went unjudged.")
    return " ".join(filter(None, parts))


def _is_sharp(turn: Turn) -> bool:
    return turn.reading["uncivil"] >= LIKELY or turn.reading["friction"] >= _FRICTION


def _intentions(turns: Sequence[Turn]) -> str:
    first, *replies = turns
    own = [turn for turn in replies if turn.speaker == first.speaker]
    others = [turn for turn in replies if turn.speaker != first.speaker]
    text = f"The first speaker opens by {_doings([first]) or 'raising a topic'}"
    if later := _doings(own):
        text += f", and follows up by {later}"
    if not others:
        return f"{text}. Nobody else has spoken."
    count = len({turn.speaker for turn in others})
    who = "One other responds" if count == 1 else f"{count} others respond"
    how = _doings(others)
    return f"{text}. {who} by {how}." if how else f"{text}. {who}."


def _doings(turns: Sequence[Turn]) -> str:
    """The two acts that these turns show most."""
    totals = {
        act: sum(turn.reading[act] for turn in turns if turn.reading[act] >= _CLEAR_ACT)
        for act in ACTS
    }
    leading = sorted(ACTS, key=totals.__getitem__, reverse=True)[:2]
    return _listed(_DOINGS[act] for act in leading if totals[act])


def _calm(turns: Sequence[Turn]) -> str:
    if tones := _tones(turns):
        return f"There are signs of {tones}, but tension does not build."
    if any(turn.reading["positive"] >= LIKELY for turn in turns):
        return "The tone stays civil, and is warm at times."
    return "The tone stays civil."


def _turn(turned: Turn) -> str:
    where = "is sharp from the start" if turned.number == 1 else f"turns at comment {turned.number}"
    tones = _tones([turned])
    return f"The tone {where}, with {tones}." if tones else f"The tone {where}."


def _spread(after: Sequence[Turn]) -> str:
    uncivil = [turn for turn in after if tones_of(turn.reading)]
    if not uncivil:
        return ""
    speakers = _counted(len({turn.speaker for turn in uncivil}), "speaker")
    return f"Later comments show {_tones(uncivil)}, from {speakers}."


def _trend(risks: Sequence[float]) -> str:
    if level_of(risks[-1]) == "calm":
        return "The thread has since cooled."
    if risks[-1] <= max(risks) - _CLEAR_CHANGE:
        return "Tension has eased from its peak, but remains."
    if len(risks) > 1 and risks[-1] >= min(risks[-4:-1]) + _CLEAR_CHANGE:
        return "Tension is rising."
    return "The tension is unresolved."


def _tones(turns: Sequence[Turn]) -> str:
    counts = Counter(tone for turn in turns for tone in tones_of(turn.reading))
    return _listed(_TONES[tone] for tone, _ in counts.most_common(3))


def _listed(words: Iterable[str]) -> str:
    *most, last = [*words] or [""]
    return f"{', '.join(most)} and {last}" if most else last


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
