"""The built-in judge: turns the model's scores into a verdict with reasons."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from comity.analysis.contribution.courtesy import checked_for_courtesy
from comity.analysis.contribution.verdict import Classification, Reason, Skipped, Verdict
from comity.core.flags import ALL_FLAGS, NEGATIVE_FLAGS, POSITIVE_FLAGS, Flag
from comity.core.languages import listed
from comity.core.prose import is_blank, read_prose
from comity.core.thread import Comment
from comity.models.builtin import BuiltinModel
from comity.models.heads import SPAM, TONES
from comity.models.reading import LIKELY, Reading, Sentences

_SCORES = ("uncivil", "toxic", "breach", "positive", *(flag.value for flag in ALL_FLAGS), *TONES)
_LONGEST_EVIDENCE = 400
_AS_SURE = 0.02
_NOT_JUDGED: dict[Skipped, str] = {
    "bot": "Not judged: a bot wrote it",
    "empty": "Not judged: it holds none of the author's own words",
    "language": "Not judged: the built-in model does not read its language",
}
_PARTLY_JUDGED = "A part was not judged: the built-in model does not read its language"


class BuiltinJudge:
    def __init__(self, model: BuiltinModel) -> None:
        self._model = model

    def judge(
        self, comments: Sequence[Comment], flags: Collection[Flag] = ALL_FLAGS
    ) -> list[Verdict]:
        bodies = [each.body for each in comments if not each.by_bot]
        readings = dict(zip(bodies, self._model.read(bodies), strict=True))
        sentences = self._sentences(
            {body: each for body, each in readings.items() if _explanations(each, flags)}
        )

        def judged(comment: Comment) -> Verdict:
            reading = readings[comment.body]
            verdict = self._verdict(comment, reading, flags, sentences.get(comment.body, []))
            return self._in_its_languages(checked_for_courtesy(comment, verdict), reading)

        return [self._skip(each, "bot") if each.by_bot else judged(each) for each in comments]

    def _sentences(self, readings: Mapping[str, Reading]) -> dict[str, Sentences]:
        """The sentences of these texts, each read alone. A lone one needs no second reading."""
        proses = {body: read_prose(body) for body in readings}
        longer = [body for body, each in proses.items() if len(each.sentences) != 1 or each.aside]
        apart = dict(zip(longer, self._model.sentences_of(longer), strict=True))
        return {body: apart.get(body) or [(proses[body].text, readings[body])] for body in proses}

    def _in_its_languages(self, verdict: Verdict, reading: Reading) -> Verdict:
        reasons, public = verdict.reasons, None
        if reading.unread or reading.public_scores is not None:
            public = {head: reading.in_public()[head] for head in ("breach", "positive")}
        if reading.unread:
            words = _NOT_JUDGED["language"] if reading.skipped else _PARTLY_JUDGED
            unread = Reason("language", f"{words} ({listed(reading.unread)})")
            reasons = (unread,) if reading.skipped else (*reasons, unread)
        return replace(
            verdict,
            reasons=reasons,
            model=self._model.name_for([reading]),
            languages=reading.languages,
            unread=reading.unread,
            public_scores=public,
        )

    def _skip(self, comment: Comment, why: Skipped) -> Verdict:
        reasons = (Reason(why, _NOT_JUDGED[why]),)
        # A review needs no words to approve.
        is_junk = why == "empty" and comment.kind != "review" and is_blank(comment.body)
        scores = dict.fromkeys(_SCORES, 0.0) | {"spam": float(is_junk)}
        return Verdict(
            comment.id, "neutral", (), (), reasons, scores, self._model.name, skipped=why
        )

    def _verdict(
        self, comment: Comment, reading: Reading, held: Collection[Flag], sentences: Sentences
    ) -> Verdict:
        if reading.skipped:
            return self._skip(comment, reading.skipped)
        classification, flags = classify(reading, held)
        reasons = tuple(
            Reason(head, text, _cause(head, sentences))
            for head, text in _explanations(reading, held).items()
        )
        is_unclear = classification == "negative" and _is_unclear(comment.body, sentences)
        return Verdict(
            comment.id,
            classification,
            flags,
            tones_of(reading),
            reasons or (Reason("neutral", "No flag of the code of conduct applies"),),
            {head: reading[head] for head in _SCORES} | {"spam": spam_of(reading)},
            self._model.name,
            attribution_unclear=is_unclear,
        )


def classify(
    reading: Reading, held: Collection[Flag] = ALL_FLAGS
) -> tuple[Classification, tuple[Flag, ...]]:
    """The class and the flags behind it. A flag that the project's code lacks does not count."""
    if reading["breach"] >= LIKELY:
        flags = tuple(flag for flag in reading.leading(NEGATIVE_FLAGS) if flag in held)
        return ("negative" if flags else "neutral"), flags
    if reading["positive"] >= LIKELY and reading["uncivil"] < LIKELY:
        flags = tuple(flag for flag in reading.leading(POSITIVE_FLAGS) if flag in held)
        return ("positive" if flags else "neutral"), flags
    return "neutral", ()


def spam_of(reading: Reading) -> float:
    """An advert or a scam, which is a breach, or junk, which is none."""
    return max(reading[head] for head in SPAM)


def tones_of(reading: Reading) -> tuple[str, ...]:
    """The tones of an uncivil comment, the surest first. A civil one has none."""
    return reading.leading(TONES) if reading["uncivil"] >= LIKELY else ()


def _explanations(reading: Reading, held: Collection[Flag]) -> dict[str, str]:
    """The words for each head that gets a reason."""
    _, flags = classify(reading, held)
    tones = {tone: f"Tone, {tone.replace('_', ' ')}" for tone in tones_of(reading)}
    return {flag.value: f"{flag}, {flag.label}" for flag in flags} | tones


def _is_unclear(body: str, sentences: Sentences) -> bool:
    """Whether the breach would be less sure without the words that may be someone else's."""
    if not (unclear := read_prose(body).unclear):
        return False
    scores = {sentence: each["breach"] for sentence, each in sentences}
    own = max((scores[each] for each in scores.keys() - unclear), default=0.0)
    return own < max(LIKELY, max(scores.values()) - _AS_SURE)


def _cause(head: str, sentences: Sentences) -> str:
    """The sentence that scores highest on this head, cut to length."""
    sentence, _ = max(sentences, key=lambda pair: pair[1][head])
    if len(sentence) <= _LONGEST_EVIDENCE:
        return sentence
    half = _LONGEST_EVIDENCE // 2
    return f"{sentence[:half]} … {sentence[-half:]}"
