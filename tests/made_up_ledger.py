"""Ledgers of made-up records, for what must be tested or measured without the model."""

import random
from datetime import UTC, datetime, timedelta

from comity.analysis.derailment.forecast import Forecast, level_of
from comity.core.flags import NEGATIVE_FLAGS, POSITIVE_FLAGS
from comity.ledger.records import (
    Authorship,
    CommandRecord,
    ConductRecord,
    Dismissal,
    EffectRecord,
    ForecastRecord,
    IncivilityRecord,
    Outline,
    ThreadRecord,
    Title,
    VerdictRecord,
)
from comity.models.heads import TONES

START = datetime(2024, 3, 4, tzinfo=UTC)
HOUR = timedelta(hours=1)
SUMMARY = "The first speaker opens by reporting a problem. 2 others respond by explaining."

_MOODS = {
    ".": {"classification": "neutral"},
    "+": {"classification": "positive", "flags": ("F1",)},
    "~": {"classification": "neutral", "tones": ("frustration",)},
    "!": {"classification": "negative", "flags": ("F7",), "tones": ("insulting",)},
}


def name(number):
    return f"acme/widgets#{number}"


def comment(index):
    return f"issuecomment-{index}" if index else "opening"


def thread(number, moods="..", curve=None, *, at=START, title="Export fails", **more):
    """A thread's records. Its hourly comments are . plain, + kind, ~ sharp or ! a breach."""
    id, names = name(number), [comment(index) for index in range(len(moods))]
    url = more.get("url", f"https://github.com/acme/widgets/issues/{number}")
    curve = tuple(curve or [0.01] * len(moods))
    authors = more.get("authors") or [("ana", "bo")[index % 2] for index in range(len(moods))]
    forecast = Forecast(id, curve[-1], more.get("summary", SUMMARY), curve, "made-up")
    records = [
        ThreadRecord(thread=id, thread_kind="issue", url=url, **more.get("state", {})),
        Title(thread=id, comment="opening", title=title),
        Outline(thread=id, comments=names, **more.get("outline", {})),
        ForecastRecord(thread=id, forecast=forecast, level=level_of(curve[-1])),
        IncivilityRecord(
            thread=id,
            score=more.get("score", -0.2),
            counted=len(moods),
            model="made-up",
            escalation_risk=more.get("risk"),
        ),
    ]
    for index, (mood, author) in enumerate(zip(moods, authors, strict=True)):
        place = {"thread": id, "comment": names[index]}
        records += [
            Authorship(**place, login=author),
            VerdictRecord(
                **place,
                **_MOODS[mood],
                digest=f"words-{index}",
                scores={"breach": more.get("sure", 0.95) if mood == "!" else 0.0}
                | {"positive": float(mood == "+")},
                model="made-up",
                comment_kind="comment" if index else "opening",
                url=f"{url}#{names[index]}",
                written_at=at and at + index * HOUR,
            ),
        ]
    return records


def reminder(number, at):
    details = {"purpose": "reminder"}
    place = {"thread": name(number), "subject": "reminder", "at": at}
    return EffectRecord(**place, effect="comment", status="done", details=details)


def command(number, word, index, covers=()):
    """Given in the comment with this index."""
    covered = {comment(each): f"words-{each}" for each in covers}
    place = {"thread": name(number), "subject": comment(index)}
    return CommandRecord(**place, name=word, honoured=True, covers=covered)


def dismissal(number, index):
    place = {"thread": name(number), "comment": comment(index), "subject": f"words-{index}"}
    return Dismissal(**place, flags=("F7",), model="made-up")


def community(size):
    """Two years of threads with 2 to 10 comments each, of which a few go wrong."""
    chance = random.Random(7)
    yield ConductRecord(
        thread="acme/widgets",
        status="incomplete",
        file="CODE_OF_CONDUCT.md",
        covenant_version="1.4",
        missing_flags=("F4",),
    )
    for number in range(1, size + 1):
        heated = chance.random() < 0.06
        weights = (4, 1, 5, 1) if heated else (30, 8, 1, 0)
        moods = "".join(chance.choices(".+~!", weights, k=chance.randint(2, 10)))
        at = START + timedelta(days=730 * (number / size) ** 0.8)
        for record in _story(number, moods, at, chance):
            yield _varied(record, chance)


def _story(number, moods, at, chance):
    curve = [0.02]
    for mood in moods[1:]:
        push = {"~": 0.28, "!": 0.5}.get(mood, 0.01)
        curve.append(round(min(0.97, curve[-1] * 0.7 + push), 3))
    subject = chance.choice(("Export", "Sync", "The parser", "Log-in", "Dark mode", "The cache"))
    fault = chance.choice(("fails on Windows", "is slow since 3.0", "ignores the config file"))
    yield from thread(
        number,
        moods,
        curve,
        at=at,
        title=f"{subject} {fault}",
        state={"closed": chance.random() < 0.7},
        score=0.5 * moods.count("!") + 0.05 * moods.count("~") - 0.06 * moods.count("."),
    )
    tense = next((index for index, point in enumerate(curve) if point >= 0.3), None)
    if tense:
        yield reminder(number, at + tense * HOUR + HOUR / 2)
    if "!" in moods[:-1] and chance.random() < 0.3:
        index = moods.index("!")
        yield from (command(number, "dismiss", index + 1, [index]), dismissal(number, index))


def _varied(record, chance):
    if not isinstance(record, VerdictRecord):
        return record
    kin = POSITIVE_FLAGS if record.classification == "positive" else NEGATIVE_FLAGS
    flags = chance.choices(kin, (4, 8, 2, 1, 3), k=len(record.flags))
    tones = chance.choices(TONES, range(len(TONES), 0, -1), k=len(record.tones))
    return record.model_copy(update={"flags": tuple(flags), "tones": tuple(tones)})
