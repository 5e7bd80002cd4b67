"""Public corpora as auxiliary tasks.

Each source's own question trains a head of its own, which is not exported, because "toxic" on
Wikipedia or Twitter is not "toxic" on GitHub. Only labels that mean the same anywhere reach the
shipped heads.
"""

from __future__ import annotations

import html
import random
from collections.abc import Callable, Mapping
from pathlib import Path

from scripts.training.example import HARMLESS, Example, read_rows
from scripts.training.labels import Grades, read_grades, text_key

Row = dict[str, str]
Targets = dict[str, float]

SOURCE_HEADS = (
    "jigsaw",
    "civil_comments",
    "seal",
    "sexist",
    "sexual_harassment",
    "attack",
    "detox",
    "annoyance",
    "disapproval",
    "gratitude",
    "remorse",
    "negative_sentiment",
)
_LONGEST_WORDS = 48
_GENTLE_EMOTIONS = frozenset(
    {"caring", "excitement", "gratitude", "grief", "joy", "nervousness"}
    | {"optimism", "pride", "relief", "remorse", "sadness"}
)


def _highest(row: Row, *columns: str) -> float:
    return max(float(row[column]) for column in columns)


def _jigsaw(row: Row) -> Targets:
    return {
        "jigsaw": float(row["toxic"]),
        "offensive": _highest(row, "obscene", "insult"),
        "abusive": _highest(row, "insult", "threat", "identity_hate"),
        "hateful": float(row["identity_hate"]),
        "vulgarity": float(row["obscene"]),
        "insulting": float(row["insult"]),
        "identity_attack": float(row["identity_hate"]),
    }


def _toxic_spans(row: Row) -> Targets:
    return {
        "civil_comments": 1 - float(row["not_toxic"]),
        "hateful": min(1.0, 1.5 * float(row["identity_based_attack"])),
    }


def _seal(row: Row) -> Targets:
    return {"seal": float(row["is_toxic"]), "offensive": float(row["is_toxic"])}


def _goemotions(row: Row) -> Targets:
    return {
        "positiveness": _highest(
            row, "admiration", "gratitude", "joy", "love", "optimism", "excitement", "relief"
        ),
        "empathy": float(row["caring"]),
        "annoyance": _highest(row, "annoyance", "anger", "disgust"),
        "disapproval": _highest(row, "disapproval", "disappointment"),
        "gratitude": float(row["gratitude"]),
        "remorse": float(row["remorse"]),
    }


def politeness(row: Row) -> Targets:
    return {"politeness": min(1.0, max(0.0, 0.35 + 0.4 * float(row["score"])))}


def _davidson(row: Row) -> Targets:
    votes = float(row["count"])
    return {
        "offensive": 1 - float(row["neither"]) / votes,
        "hateful": float(row["hate_speech"]) / votes,
    }


def _edos(row: Row) -> Targets:
    sexist = row["label_sexist"] == "sexist"
    return {"sexist": 1.0, "hateful": 0.8} if sexist else {"sexist": 0.0}


def _convabuse(row: Row) -> Targets:
    return {
        "abusive": float(row["abusive"]),
        "sexual_harassment": float(row["type_sex_harassment"]),
    }


def _senti4sd(row: Row) -> Targets:
    return {
        "positiveness": float(row["polarity"] == "positive"),
        "negative_sentiment": float(row["polarity"] == "negative"),
    }


_ENGLISH: tuple[tuple[str, int, Callable[[Row], Targets]], ...] = (
    ("jigsaw_toxic_comments", 6000, _jigsaw),
    ("toxic_spans", 2500, _toxic_spans),
    ("seal_code_review", 3500, _seal),
    ("seal_gitter", 2500, _seal),
    ("goemotions", 9000, _goemotions),
    ("stanford_politeness", 3500, politeness),
    ("davidson_hate_offensive", 1500, _davidson),
    ("edos_sexism", 2500, _edos),
    ("convabuse", 2000, _convabuse),
    ("senti4sd", 1800, _senti4sd),
    ("cmv_before_name_calling", 2200, lambda row: {"attack": float(row["is_attack"])}),
    ("paradetox", 2500, lambda row: {"detox": float(row["toxic"])}),
)
_FOREIGN = (("germeval2018_de", 150), ("tydip_politeness", 400))


def corpus_examples(folder: Path, share: float, rng: random.Random) -> list[Example]:
    """Sample short texts from each corpus, half of them with a positive label where there are."""
    examples = []
    for name, quota, label in _ENGLISH:
        count = round(share * quota)
        pool = [
            Example(html.unescape(row["text"]), {"foreign": 0.0, **label(row)})
            for row in short_rows(folder, name)
        ]
        rng.shuffle(pool)
        marked = [each for each in pool if max(each.targets.values()) > 0.5][: count // 2]
        plain = [each for each in pool if max(each.targets.values()) <= 0.5]
        examples += marked + plain[: count - len(marked)]
    for name, count in _FOREIGN:
        rows = [row for row in short_rows(folder, name) if row.get("language") != "en"]
        examples += [Example(row["text"], {"foreign": 1.0}) for row in rng.sample(rows, count)]
    return examples


def graded_corpus_rows(texts: Mapping[str, str]) -> list[tuple[str, Grades]]:
    """Those of `corpus_texts` that `data/labels` grades by the guide."""
    grades = read_grades("corpora")
    return [(text, grades[key]) for key, text in texts.items() if key in grades]


def corpus_texts(folder: Path) -> dict[str, str]:
    """Every text of the English corpora, by its key in `data/labels`."""
    texts = (row["text"] for name, *_ in _ENGLISH for row in read_rows(folder / f"{name}.csv.gz"))
    return {text_key(text): html.unescape(text) for text in texts}


def everyday_examples(folder: Path) -> list[Example]:
    """Real talk of people's lives with only gentle emotions, taken to be no breach.

    Without it, health, home and family occur mostly in threats, and sympathy is mistaken for one.
    """
    return [
        Example(html.unescape(row["text"]), {"foreign": 0.0, **HARMLESS, **_goemotions(row)})
        for row in short_rows(folder, "goemotions")
        if _is_gentle(row)
    ]


def _is_gentle(row: Row) -> bool:
    emotions = {column for column, value in row.items() if value == "1"}
    return bool(emotions) and emotions <= _GENTLE_EMOTIONS


def short_rows(folder: Path, name: str) -> list[Row]:
    rows = read_rows(folder / f"{name}.csv.gz")
    return [row for row in rows if 0 < len(row["text"].split()) <= _LONGEST_WORDS]
