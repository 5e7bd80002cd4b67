"""Finds the languages of a comment's sentences, so that each goes to a model that can read it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from comity.core.languages import ENGLISH, KANA, NAMES, count_words
from comity.core.speech import is_rude
from comity.models import identifier, writing
from comity.models.spelling import is_latin, spell

_SURELY_FOREIGN = 2.0
"""The `foreign` logit that a sentence needs where the text around it reads as English."""
_PERHAPS_FOREIGN = -2.0
_CLEAR_LEAD = 10.0
"""From that logit, or with a foreign word, this lead of a language of Comity's will also do."""

_WORDS_OF_A_NAME = 2
"""So many words of an unread language within English are not reported."""

_MOST_JARGON = 3
"""Latin words to each word of another script, in a sentence of that script's language."""

_KANA = re.compile(f"[{KANA}]")


@dataclass(frozen=True)
class Part:
    """A sentence, or the English within one. A sentence in two languages gives a part for each."""

    sentence: int
    """Its sentence's index."""
    text: str
    language: str
    words: int
    """How many words it has in that language."""


@dataclass(frozen=True)
class Router:
    is_word: writing.IsWord
    foreignness: Callable[[Sequence[Sequence[str]]], list[float]]
    """The English model's highest `foreign` logit for each passage of sentences."""

    def parts(self, sentences: Sequence[str]) -> list[Part]:
        """In the order of the sentences."""
        words = [writing.latin_words(sentence) for sentence in sentences]
        scripts = [writing.other_scripts(sentence) for sentence in sentences]
        latin = {
            index: words[index]
            for index, sentence in enumerate(sentences)
            if _is_mostly_latin(sentence, words[index], scripts[index])
        }
        foreign = self._foreign(sentences, latin)
        for index in foreign:
            # It is the other script that makes it foreign, and its Latin words are jargon.
            if len(words[index]) <= _MOST_JARGON * _count(scripts[index]):
                del latin[index]
        parts = list(_in_other_scripts(sentences, scripts, latin))
        for index, own in latin.items():
            language = foreign.get(index, ENGLISH)
            parts.append(Part(index, sentences[index], language, len(own)))
            if language != ENGLISH:
                remarks = writing.english_among_latin(sentences[index], self.is_word)
                parts += (_english(index, remark) for remark in remarks)
        return _with_fragments_joined(sorted(parts, key=lambda part: part.sentence))

    def _foreign(self, sentences: Sequence[str], latin: Mapping[int, list[str]]) -> dict[int, str]:
        """The language of each sentence in Latin letters that is not English."""
        is_mixed = self.foreignness([[sentences[index] for index in latin]])[0] >= 0
        doubted = [
            index
            for index, words in latin.items()
            if (words and is_mixed) or writing.may_be_foreign(words, self.is_word)
        ]
        logits = dict(
            zip(doubted, self.foreignness([[sentences[i]] for i in doubted]), strict=True)
        )
        among_english = not is_mixed and any(map(writing.has_english_word, latin.values()))
        likely = [i for i in doubted if _is_worth_naming(sentences[i], logits[i], among_english)]
        languages = identifier.latin_languages([" ".join(latin[index]) for index in likely])
        found = {
            index: language
            for index, language in zip(likely, languages, strict=True)
            if _is_in(language, latin[index], logits[index], is_mixed)
        }
        if sum(len(latin[index]) for index in found) * 2 <= sum(map(len, latin.values())):
            return found
        # A short sentence shows too little alone, and is likely to be in the language around it.
        around = found[max(found, key=lambda index: len(latin[index]))]
        return {
            index: around
            for index, words in latin.items()
            if words
            and not writing.has_english_word(words)
            and (around in NAMES or not is_rude(sentences[index]))
            and identifier.lead_over_english(" ".join(words), around) > 0
        } | found


def _is_worth_naming(sentence: str, logit: float, among_english: bool) -> bool:
    """Within English, one weak sign is nearly always jargon, such as "MIT" or "npm ERR!"."""
    if writing.has_foreign_word(sentence):
        return not among_english or logit >= _PERHAPS_FOREIGN
    return logit >= (0 if among_english else _PERHAPS_FOREIGN)


def _is_in(language: str, words: Sequence[str], logit: float, is_mixed: bool) -> bool:
    """Whether a sentence is in the language that fits it best, rather than in English."""
    if is_mixed and logit >= 0:
        return True
    if logit >= _SURELY_FOREIGN:
        return language in NAMES or len(words) > _WORDS_OF_A_NAME
    lead = identifier.lead_over_english(" ".join(words), language)
    return language in NAMES and lead >= _CLEAR_LEAD


def _is_mostly_latin(
    sentence: str, words: Sequence[str], scripts: Mapping[writing.Script, str]
) -> bool:
    return not scripts or (len(words) > _count(scripts) and is_latin(spell(sentence)))


def _count(scripts: Mapping[writing.Script, str]) -> int:
    return sum(map(count_words, scripts.values()))


def _in_other_scripts(
    sentences: Sequence[str],
    scripts: Sequence[Mapping[writing.Script, str]],
    latin: Mapping[int, list[str]],
) -> Iterator[Part]:
    unread = set()
    for script in dict.fromkeys(script for each in scripts for script in each):
        texts = {index: each[script] for index, each in enumerate(scripts) if script in each}
        for index, language in zip(texts, _languages(script, list(texts.values())), strict=True):
            words = count_words(texts[index])
            if language not in NAMES:
                unread.add(index)
            if language in NAMES or index not in latin or words > _WORDS_OF_A_NAME:
                yield Part(index, sentences[index], language, words)
    for index, sentence in enumerate(sentences):
        if index not in latin:
            # One word says too little apart from its sentence, if a model can read that.
            remarks = writing.english_beside_script(sentence, 1 if index in unread else 2)
            yield from (_english(index, remark) for remark in remarks)


def _languages(script: writing.Script, texts: Sequence[str]) -> list[str]:
    """Han without kana is Chinese, unless most of the comment's Han sentences have kana."""
    if script == "cyrillic":
        return identifier.cyrillic_languages(texts)
    if script == "han":
        has_kana = [_KANA.search(text) is not None for text in texts]
        is_japanese = sum(has_kana) * 2 >= len(texts)
        return ["ja" if kana or is_japanese else "zh" for kana in has_kana]
    return ["ko" if script == "hangul" else identifier.rare_language(" ".join(texts))] * len(texts)


def _english(index: int, text: str) -> Part:
    return Part(index, text, ENGLISH, len(writing.latin_words(text)))


def _with_fragments_joined(parts: list[Part]) -> list[Part]:
    """A link, a version or a name on its own line is read with the language that explains it."""
    [main, *_] = by_share(parts) or [ENGLISH]
    if main == ENGLISH or main not in NAMES:
        return parts
    return [
        Part(part.sentence, part.text, main, 0)
        if part.language == ENGLISH and part.words < 2 and not is_rude(part.text)
        else part
        for part in parts
    ]


def by_share(parts: Sequence[Part]) -> tuple[str, ...]:
    """Their languages, the one with the most words first."""
    words: Counter[str] = Counter()
    for part in parts:
        words[part.language] += part.words
    return tuple(code for code, count in words.most_common() if count or code != ENGLISH)
