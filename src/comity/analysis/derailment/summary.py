"""The summary of a thread's dynamics, made from scores alone so that it can leak no text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from comity.analysis.contribution.builtin import tones_of
from comity.analysis.derailment.forecast import TENSE, level_of
from comity.analysis.derailment.turns import Turn, turns_of
from comity.core.thread import Comment
from comity.models.heads import ACTS
from comity.models.reading import LIKELY, Reading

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
    comments: Sequence[Comment],
    readings: Sequence[Reading],
    risks: Sequence[float],
    trigger: str | None,
) -> str:
    """Where it turned, how many are involved and where it stands, and then the detail."""
    turns = turns_of(comments, readings)
    posts = [pair for pair in zip(comments, readings, strict=True) if not pair[0].by_bot]
    authors = [comment.author for comment, _ in posts]
    people = len(set(authors)) if all(authors) else None
    foreign = sum(reading.skipped == "language" for _, reading in posts)
    if not turns:
        parts = ["No comment holds words that the model can judge."]
    elif turned := turning_point(turns, risks):
        since = [turn for turn in turns if turn.number >= turned.number]
        parts = [
            _turn(turned, len(comments)),
            _involved(since, people),
            _standing(since, risks, len(comments)),
            _positions(turns, since) if people else "",
        ]
    else:
        parts = [_calm(turns, len(posts), people), _remarks(turns)]
    if trigger:
        parts.append(f"The likely trigger is {trigger}.")
    if foreign:
        parts.append(f"{_counted(foreign, 'comment')} in another language went unjudged.")
    if partly := sum(bool(turn.reading.unread) for turn in turns):
        parts.append(f"A part of {_counted(partly, 'comment')} in another language went unjudged.")
    if turns and (wordless := len(posts) - len(turns) - foreign):
        parts.append(f"{_counted(wordless, 'comment')} had no words to judge.")
    return " ".join(filter(None, parts))


def _is_sharp(turn: Turn) -> bool:
    return turn.reading["uncivil"] >= LIKELY or turn.reading["friction"] >= _FRICTION


def _is_party(turn: Turn) -> bool:
    """A civil call for order shows friction too, but is no part of the quarrel."""
    keeps_order = turn.reading["moderates"] >= LIKELY > turn.reading["uncivil"]
    return _is_sharp(turn) and not keeps_order


def _turn(turned: Turn, length: int) -> str:
    where = f"turns at comment {turned.number} of {length}"
    where = "is sharp from the opening post" if turned.number == 1 else where
    tones = _tones([turned])
    return f"The tone {where}, with {tones}." if tones else f"The tone {where}."


def _involved(since: Sequence[Turn], people: int | None) -> str:
    """`people` is None when an author is unknown, and comments are then counted alone."""
    sharp = [turn for turn in since if _is_party(turn)]
    if not sharp:
        return "No single comment is sharp."
    text = f"{_counted(len(sharp), 'sharp comment')} {'comes' if len(sharp) == 1 else 'come'}"
    speakers = len({turn.speaker for turn in sharp})
    if people is None:
        return f"{text} from at most {_people(speakers)}."
    if speakers < people:
        return f"{text} from {speakers} of the {people} people."
    everyone = {1: "the only person who has written", 2: "both people"}
    return f"{text} from {everyone.get(people, f'all {people} people')}."


def _standing(since: Sequence[Turn], risks: Sequence[float], length: int) -> str:
    last = next((turn for turn in reversed(since[1:]) if _is_party(turn)), None)
    if last is None:
        return f"{_trend(risks)}."
    where = "the latest" if last.number == length else f"number {last.number}"
    tones = _tones([last])
    return (
        f"{_trend(risks)}: the last sharp comment is {where}{f', with {tones}' if tones else ''}."
    )


def _positions(turns: Sequence[Turn], since: Sequence[Turn]) -> str:
    """What each side has been doing since the turn."""
    opener = turns[0].speaker if turns[0].number == 1 else None
    own = _doings([turn for turn in since if turn.speaker == opener])
    others = [turn for turn in since if turn.speaker != opener]
    who = "one other is" if len({turn.speaker for turn in others}) == 1 else "others are"
    theirs = _doings(others)
    if opener is None or not (own or theirs):
        return ""
    if own and theirs:
        return f"The thread's author is {own}, while {who} {theirs}."
    return f"The thread's author is {own}." if own else f"{who.capitalize()} {theirs}."


def _doings(turns: Sequence[Turn]) -> str:
    """The two acts that these turns show most."""
    totals = {
        act: sum(turn.reading[act] for turn in turns if turn.reading[act] >= _CLEAR_ACT)
        for act in ACTS
    }
    leading = sorted(ACTS, key=totals.__getitem__, reverse=True)[:2]
    return _listed(_DOINGS[act] for act in leading if totals[act])


def _calm(turns: Sequence[Turn], posts: int, people: int | None) -> str:
    """It speaks only for the comments that were read."""
    if len(turns) < posts:
        return f"Tension stays low in the {len(turns)} of {posts} comments that could be judged."
    if posts == 1:
        return "There is only one comment so far, and tension is low."
    return f"Tension stays low in {posts} comments{f' from {_people(people)}' if people else ''}."


def _remarks(turns: Sequence[Turn]) -> str:
    uncivil = [turn for turn in turns if tones_of(turn.reading)]
    if not uncivil:
        return ""
    if len(uncivil) == 1:
        return f"Only comment {uncivil[0].number} shows {_tones(uncivil)}."
    return (
        f"{len(uncivil)} comments show {_tones(uncivil)}, the last at number {uncivil[-1].number}."
    )


def _trend(risks: Sequence[float]) -> str:
    if level_of(risks[-1]) == "calm":
        return "The thread has since cooled"
    if len(risks) > 1 and risks[-1] >= min(risks[-4:-1]) + _CLEAR_CHANGE and risks[-1] >= risks[-2]:
        return "Tension is rising"
    if level_of(risks[-1]) == "tense" and risks[-1] <= max(risks) - _CLEAR_CHANGE:
        return "Tension has eased from its peak, but remains"
    return "The tension is unresolved"


def _tones(turns: Sequence[Turn]) -> str:
    counts = Counter(tone for turn in turns for tone in tones_of(turn.reading))
    return _listed(_TONES[tone] for tone, _ in counts.most_common(3))


def _listed(words: Iterable[str]) -> str:
    *most, last = [*words] or [""]
    return f"{', '.join(most)} and {last}" if most else last


def _people(count: int) -> str:
    return "1 person" if count == 1 else f"{count} people"


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
