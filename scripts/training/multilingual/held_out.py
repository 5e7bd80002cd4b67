"""The real and the written comments in other languages that training never sees."""

from __future__ import annotations

import json
import lzma
from pathlib import Path
from typing import Any

import comity
from comity.core.prose import read_prose
from comity.core.thread import Thread
from comity.models.spelling import is_latin, spell
from scripts.training.archives import stored_case
from scripts.training.case import shuffle_key
from scripts.training.example import MODEL_LABELLED
from scripts.training.multilingual import recipe
from scripts.training.recipe import Split
from scripts.training.written import in_language

ARCHIVES = ("weex_zh", "vscode_multilingual")


def real(archives: Path, name: str, split: Split) -> list[tuple[str, str]]:
    """The comments of an archive that are not wholly English, each with its language.

    `vscode_multilingual` names the language. In `weex_zh`, another script is Chinese.
    """
    return [
        (comment.body, stored.get("language", "zh"))
        for stored in _stored(archives, name, split)
        for comment in stored_case(name, stored).spoken
        if "language" in stored or _has_other_script(comment.body)
    ]


def real_threads(archives: Path, split: Split) -> list[Thread]:
    """Those with such a comment, and with more than one. Only `weex_zh` has replies."""
    cases = (stored_case("weex_zh", stored) for stored in _stored(archives, "weex_zh", split))
    return [
        case.thread
        for case in cases
        if len(case.spoken) > 1 and any(_has_other_script(each.body) for each in case.spoken)
    ]


def written_threads(language: str) -> list[tuple[Thread, bool]]:
    """The same threads in each language, and whether each ends just before a toxic comment."""
    path = MODEL_LABELLED / "languages" / "threads" / f"{language}.jsonl"
    derails = [json.loads(line)["derails"] for line in path.read_text("utf-8").splitlines()]
    return list(zip(comity.read_threads(path), derails, strict=True))


def written_apart(language: str, split: Split) -> list[tuple[str, bool]]:
    """Each text, and whether it is abuse."""
    lines = in_language("held-out", language)
    return [(text, graded.breach) for text, graded in lines if _split(text) == split]


def _stored(archives: Path, name: str, split: Split) -> list[dict[str, Any]]:
    with lzma.open(archives / f"{name}.jsonl.xz", "rt", encoding="utf-8") as lines:
        return [stored for stored in map(json.loads, lines) if _split(stored["id"]) == split]


def _split(name: str) -> Split:
    return "dev" if shuffle_key(name)[0] < 256 * recipe.DEV_SHARE else "test"


def _has_other_script(body: str) -> bool:
    return not all(is_latin(spell(sentence)) for sentence in read_prose(body).sentences)
