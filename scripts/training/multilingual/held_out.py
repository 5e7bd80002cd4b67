"""The real and the written comments in other languages that training never sees."""

from __future__ import annotations

import json
import lzma
from pathlib import Path

from comity.core.prose import read_prose
from comity.models.spelling import is_latin, spell
from scripts.training.archives import stored_case
from scripts.training.case import shuffle_key
from scripts.training.multilingual import recipe
from scripts.training.recipe import Split
from scripts.training.written import in_language

ARCHIVES = ("weex_zh", "vscode_multilingual")


def real(archives: Path, name: str, split: Split) -> list[tuple[str, str]]:
    """The comments of an archive that are not wholly English, each with its language.

    `vscode_multilingual` names the language. In `weex_zh`, another script is Chinese.
    """
    found = []
    with lzma.open(archives / f"{name}.jsonl.xz", "rt", encoding="utf-8") as lines:
        for stored in map(json.loads, lines):
            if _split(stored["id"]) == split:
                found += [
                    (comment.body, stored.get("language", "zh"))
                    for comment in stored_case(name, stored).spoken
                    if "language" in stored or _has_other_script(comment.body)
                ]
    return found


def written_apart(language: str, split: Split) -> list[tuple[str, bool]]:
    """Each text, and whether it is abuse."""
    lines = in_language("held-out", language)
    return [(text, graded.breach) for text, graded in lines if _split(text) == split]


def _split(name: str) -> Split:
    return "dev" if shuffle_key(name)[0] < 256 * recipe.DEV_SHARE else "test"


def _has_other_script(body: str) -> bool:
    return not all(is_latin(spell(sentence)) for sentence in read_prose(body).sentences)
