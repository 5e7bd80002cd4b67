"""Markdown in, scores out: prose, its languages, and the model that reads each of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from comity.core.contacts import contact_lines, with_introduction
from comity.core.flags import NEGATIVE_FLAGS, Flag
from comity.core.languages import ENGLISH, NAMES, UNKNOWN
from comity.core.prose import Prose, read_prose
from comity.models.calibration import Logits
from comity.models.heads import HEADS
from comity.models.network import Network
from comity.models.reading import LIKELY, Reading, Sentences
from comity.models.routing import Part, Router, by_share
from comity.models.windows import cut, cut_any_script

_FOREIGN = HEADS.index("foreign")
_SURE_EXPOSURE = 0.8
"""Code and quotes are full of harmless addresses, so F9 needs this score there."""
_MOSTLY_UNREAD = 5
"""With so many unread words to each that was read, only a breach is worth telling."""
_EMPTY = Reading(skipped="empty")


class Scorer:
    def __init__(self, english: Network, multilingual: Callable[[], Network | None]) -> None:
        """`multilingual` is called only for text that needs it."""
        self.english = english
        self._multilingual = multilingual
        self._opened = [english]
        self._router = Router(lambda word: len(english.tokenize(word)) == 1, self._foreignness)

    def read(self, bodies: Sequence[str]) -> list[Reading]:
        # What is encoded here is kept until the next call, for `sentences` to use.
        for network in self._opened:
            network.forget()
        proses = [read_prose(body) for body in bodies]
        spoken = self._read([prose.sentences for prose in proses])
        pasted = self._read([with_introduction(prose, contact_lines(prose)) for prose in proses])
        return [_with_exposure(*pair) for pair in zip(spoken, pasted, strict=True)]

    def sentences(self, bodies: Sequence[str]) -> list[Sentences]:
        proses = [read_prose(body) for body in bodies]
        spoken = [self._spoken_alone(prose) for prose in proses]
        pasted = [self._pasted_alone(prose) for prose in proses]
        passages = [parts for each in (*spoken, *pasted) for _, parts in each]
        readings = iter(self._score(passages))
        read = [[(sentence, next(readings)) for sentence, _ in each] for each in spoken]
        for sentences, lines in zip(read, pasted, strict=True):
            sentences += [(line, _with_exposure(_EMPTY, next(readings))) for line, _ in lines]
        return [[pair for pair in sentences if not pair[1].skipped] for sentences in read]

    def _spoken_alone(self, prose: Prose) -> list[tuple[str, list[Part]]]:
        alone = _by_sentence(self._router.parts(prose.sentences))
        return [(prose.sentences[index], parts) for index, parts in alone.items()]

    def _pasted_alone(self, prose: Prose) -> list[tuple[str, list[Part]]]:
        lines = contact_lines(prose)
        return [(line, self._router.parts(with_introduction(prose, [line]))) for line in lines]

    def _english_logits(self, passages: Sequence[Sequence[str]]) -> list[Logits]:
        return self.english.logits([cut(each, self.english.tokenize) for each in passages])

    def _foreignness(self, passages: Sequence[Sequence[str]]) -> list[float]:
        return [
            max((window[_FOREIGN] for window in windows), default=-float("inf"))
            for windows in self._english_logits(passages)
        ]

    def _read(self, passages: Sequence[Sequence[str]]) -> list[Reading]:
        """One reading for each passage of sentences."""
        # The router asks about one passage at a time, and windows are encoded faster together.
        english = self._english_logits(passages)
        whole = [self._router.parts(sentences) for sentences in passages]
        # A breach will be asked for its sentences. Reading them now spares loading each file again.
        alone = [
            sentence
            for parts, windows in zip(whole, english, strict=True)
            if self.english.calibration.needs_second_opinion(windows)
            for sentence in _by_sentence(parts).values()
        ]
        return self._score([*whole, *alone])[: len(whole)]

    def _score(self, passages: Sequence[Sequence[Part]]) -> list[Reading]:
        texts = [_texts(parts, ENGLISH) for parts in passages]
        english = self._english_logits(texts)
        others, public = self._in_other_languages(passages)
        readings = []
        for parts, sentences, windows, read in zip(passages, texts, english, others, strict=True):
            own = self.english.calibration.reading(windows, self._second(sentences, windows))
            languages = by_share(parts)
            if own.skipped == "language":
                languages = tuple(UNKNOWN if code == ENGLISH else code for code in languages)
            elif not own.skipped:
                read = {ENGLISH: own, **read}
            is_unidentified = any(window[_FOREIGN] >= 0 for window in windows)
            languages = tuple(dict.fromkeys(languages + (UNKNOWN,) * is_unidentified))
            readings.append(_merged(parts, languages, read, (ENGLISH, *public)))
        return readings

    def _second(self, sentences: Sequence[str], first: Logits) -> Logits:
        """The multilingual file's opinion of English that may be a breach."""
        if self.english.calibration.needs_second_opinion(first) and (network := self._open()):
            return network.logits([cut_any_script(sentences, network.tokenize)])[0]
        return ()

    def _open(self) -> Network | None:
        if network := self._multilingual():
            self._opened[1:] = [network]
        return network

    def _in_other_languages(
        self, passages: Sequence[Sequence[Part]]
    ) -> tuple[list[dict[str, Reading]], Sequence[str]]:
        """Each passage's reading in each language that can be read, and the public languages."""
        readings: list[dict[str, Reading]] = [{} for _ in passages]
        wanted = [
            (index, language)
            for index, parts in enumerate(passages)
            for language in by_share(parts)
            if language != ENGLISH and language in NAMES
        ]
        if not wanted or (network := self._open()) is None:
            return readings, ()
        wanted = [(index, language) for index, language in wanted if language in network.languages]
        windows = [
            cut_any_script(_texts(passages[index], language), network.tokenize)
            for index, language in wanted
        ]
        for (index, language), logits in zip(wanted, network.logits(windows), strict=True):
            if not (reading := network.calibration.reading(logits)).skipped:
                readings[index][language] = reading
        return readings, network.public_languages


def _by_sentence(parts: Sequence[Part]) -> dict[int, list[Part]]:
    return {index: list(each) for index, each in groupby(parts, key=lambda part: part.sentence)}


def _texts(parts: Sequence[Part], language: str) -> list[str]:
    return [part.text for part in parts if part.language == language]


def _merged(
    parts: Sequence[Part], languages: Sequence[str], read: dict[str, Reading], public: Sequence[str]
) -> Reading:
    """One reading from those of each language."""
    unread = tuple(language for language in languages if language not in read)
    scores = _peak(list(read.values()))
    words_read = sum(part.words for part in parts if part.language in read)
    is_mostly_unread = sum(p.words for p in parts if p.language in unread) > (
        words_read * _MOSTLY_UNREAD
    )
    if not scores or (is_mostly_unread and scores["breach"] < LIKELY):
        return Reading(skipped="language" if unread else "empty", unread=unread)
    in_public = [reading for language, reading in read.items() if language in public]
    return Reading(
        scores,
        languages=tuple(language for language in languages if language in read),
        unread=unread,
        public_scores=None if len(in_public) == len(read) else _peak(in_public),
    )


def _peak(readings: Sequence[Reading]) -> dict[str, float]:
    """Each head's highest score. Junk has to be junk in all of them."""
    heads = HEADS if readings else ()
    return {h: (min if h == "junk" else max)(each[h] for each in readings) for h in heads}


def _with_exposure(spoken: Reading, pasted: Reading) -> Reading:
    """Private information counts wherever it stands. Nothing else that was pasted does."""
    if not (scores := _exposed(spoken, pasted)):
        return spoken
    public = None
    if spoken.public_scores is not None or pasted.public_scores is not None:
        public = _exposed(spoken.in_public(), pasted.in_public()) or spoken.in_public().scores
    return replace(spoken, scores=scores, skipped=None, public_scores=public)


def _exposed(spoken: Reading, pasted: Reading) -> dict[str, float] | None:
    exposure = min(pasted["breach"], pasted[Flag.F9])
    if exposure < _SURE_EXPOSURE or max(NEGATIVE_FLAGS, key=pasted.__getitem__) != Flag.F9:
        return None
    raised = {head: max(spoken[head], pasted[head]) for head in ("breach", "toxic", Flag.F9.value)}
    return {head: raised.get(head, spoken[head]) for head in HEADS}
