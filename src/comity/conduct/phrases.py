"""The phrases that show each flag in an English code of conduct, and the search for them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache

import snowballstemmer

from comity.conduct.document import Document
from comity.core.flags import Flag

_VIEWS = "viewpoint|view|opinion|perspective|idea|belief"
_BEHAVIOUR = "behavior|behaviour|conduct"
_REMARKS = "comment|remark|language|joke|speech"
_PRIVATE = "private|personal|sensitive|confidential|identifying|identifiable"
_PEOPLE = "people|person|others|anyone|everyone|someone|somebody|anybody|member|contributor"
_DETAILS = "information|info|data|detail"
_BELONGINGS = "address|name|number|identity|location|employer|photo|email|conversation|message"
_HEED = "accept|listen|hear|value|honor|honour|appreciate"
_UNTOLD = "private|confidential|secret|yourself"
_MISTAKE = "mistake|error|wrong|fault|harm|hurt"
_PUBLISH = "publish|publication|post|share|disclose|disclosure|reveal|expose|leak|distribute"

PHRASES: dict[Flag, tuple[str, ...]] = {
    Flag.F1: (
        "empathy|empathetic|empathic|empathize|empathise|kindness|compassion|compassionate",
        "be|are|stay|remain kind|nice|considerate|friendly|courteous|patient",
        "be|are|stay|remain ... and kind|considerate|courteous|patient",
        "engage|treat|act|behave|speak ... kindly",
        "kind and|manner|to|toward|towards ... others|people|respectful|courteous|considerate",
        "exercise|show consideration|courtesy",
        "and kind manner|way",
        "be|stay|remain gentle|caring|thoughtful|understanding|welcoming|polite|generous",
        f"be good|decent|excellent to ... {_PEOPLE}|other",
        "treat ... with ... care|patience|understanding|warmth|decency|courtesy|consideration",
        "treat ... as|how|way you ... treated",
        "show|practice|practise ... patience|understanding|care",
        "yourself in ... shoes|place|position",
        f"care|think|consider|mindful ... how ... {_PEOPLE}|they|words ... feel|affect",
        f"care|consider|mindful|mind ... {_PEOPLE} ... feelings",
        f"care for|about|of ... {_PEOPLE}|other",
    ),
    Flag.F2: (
        f"respect|tolerant|tolerate|tactful|value ... different|opposing|diverse ... {_VIEWS}",
        "respect ... difference|diversity",
        f"respect|disrespect ... {_VIEWS}",
        f"seek|welcome|understand|consider|open ... different|diverse|other {_VIEWS}",
        "be|are|remain|stay respectful",
        "be|are|remain|stay ... and respectful",
        "treat ... with ... respect",
        "show|exercise|extend ... respect",
        "respect others|everyone|each",
        "behave|act|communicate ... respectful",
        f"respect ... {_PEOPLE}|those ... disagree|differ|differently",
        "respect one another",
        f"{_HEED}|welcome|room ... {_VIEWS} ... differ|own",
        f"{_HEED} ... different|other|opposing ... {_VIEWS}",
        "accept|listen|welcome|allow|remember ... disagree|differently",
        "disagree ... respectfully|politely|civilly|courteously|respect",
        "value|embrace|celebrate|accept|appreciate ... differences|diversity",
        "open mind",
        "mutual respect",
    ),
    Flag.F3: (
        "constructive|respectful|helpful|thoughtful ... feedback|criticism|critique",
        "feedback|criticism|critique ... constructive|respectful|polite|gracefully",
        "accept|receptive|welcome|open ... criticism|critique",
        "resolve ... disagreement|difference|view ... constructively",
        "unstructured|unconstructive critique|criticism",
        "be|are|stay|remain constructive",
        "give|offer|take ... feedback|criticism ... kindly|well|grace|help|useful|faith",
        "useful|actionable|kind|honest|specific ... feedback|criticism|critique",
        "feedback|criticism|review ... be|is ... helpful|useful|actionable|kind|specific",
        "criticize|criticise|critique|review|attack ... idea|code|work ... not|never|rather",
        "constructive|helpful ... review|comment|suggestion",
        "review|comment|criticize|criticise ... constructively",
        "accept|take|receive feedback",
        "listen|open|receptive to feedback",
    ),
    Flag.F4: (
        "accept|take responsibility",
        "apologize|apologise",
        "admit|acknowledge|own ... mistake|fault|wrong|error",
        "learn from ... mistake",
        "offer|make|give ... apology",
        "repair harm",
        "be|hold ... accountable for ... action|word|mistake",
        "say ... sorry",
        "own up",
        "make amends",
        "take ownership of ... mistake|action|word|impact",
        "own your action|word|impact",
        "be|are responsible for your|their ... action|word|mistake",
        f"{_MISTAKE}|mess|slip ... say so",
        f"{_MISTAKE}|mess|slip ... admit|acknowledge|own it",
        "put|make|set it|things|them right",
        "fix|correct|mend your ... mistake",
    ),
    Flag.F5: (
        "best ... for ... community|project",
        "best not ... individual",
        "promote|sustain|support ... well being of ... community",
        "good|benefit|interest|health|welfare of the|our|this community|project",
        "common|greater|collective good",
        "benefit the|our ... community",
        "contribute to ... health ... community",
        "community benefit",
        "put ... community|project ... first|ahead|above|before",
        "community|project come first",
        "community|project|everyone ... interest|need|good ... first|ahead|above|before|mind",
        "best|good|right|better for ... everyone|all|group|community",
        "what help|serve|benefit ... everyone|community|project|all",
        "need|interest|good|sake|benefit of ... whole|wider|everyone|all|group",
        "think|consider|care|serve ... community|project as a whole",
        "think|consider|care|serve ... whole|wider community|project",
        "think|consider|care ... community|everyone|project ... not just|only",
    ),
    Flag.F6: (
        "sexualized|sexualised|sexualization|sexualisation",
        f"sexual {_REMARKS}|imagery|image|attention|advance|content|material|nickname|innuendo",
        "sexually explicit|suggestive",
        "overtly|explicitly sexual",
        "sexual or|and ... attention|advance|imagery|content|material",
        "unwelcome|unwanted sexual|advance",
        "sexual harassment",
        "pornography|pornographic|obscene|lewd|porn|nudity|nsfw|erotic|flirtation",
        "no|not|never|t flirt",
        f"flirt with ... {_PEOPLE}",
        "sexual nature|kind|tone|reference|topic|picture|photo|message|talk|humor|humour",
        f"sexual {_BEHAVIOUR}|misconduct|suggestion|proposition|innuendo|video|meme",
        "no|nothing|anything ... sexual here|in|is|on|belongs",
        "nothing|anything sexual",
        f"{_REMARKS}|talk|picture|image|content about|of sex",
        "sex|dirty|adult|explicit joke|talk|content|material|picture|image",
        "not|never|no|t ... hit on",
        "unwelcome|unwanted romantic",
        "not safe for work",
    ),
    Flag.F7: (
        "insult|derogatory|troll|demean|ridicule|belittle|slur|pejorative",
        "personal|political|character attack",
        f"disparaging|offensive|abusive|hateful|hurtful|discriminatory ... {_REMARKS}",
        "name calling",
        f"attack|mock|humiliate|disparage|denigrate|degrade|shame|taunt|deride ... {_PEOPLE}",
        "mockery|putdown|hominem",
        "no|not|never|t ... mock|sneer|rude|rudeness",
        f"put down ... {_PEOPLE}",
        f"put ... {_PEOPLE} down",
        "no put downs",
        f"call ... {_PEOPLE}|other names|stupid|idiot",
        "make fun of",
        "talk|look down to|on",
        "hate speech",
        "verbal abuse",
        f"rude|nasty|mean|cruel|racist|sexist|condescending {_REMARKS}|word",
    ),
    Flag.F8: (
        "public or private harassment",
        "harassment|harrassment|bully|stalk|intimidate",
        "violent threat",
        "threat of violence",
        f"threaten|hound|pester|badger|torment|menace ... {_PEOPLE}",
        "no threats",
        "make ... threats",
        f"pick|gang ... on ... {_PEOPLE}",
        f"follow ... {_PEOPLE} around",
        f"leave ... {_PEOPLE}|them alone",
        "unwanted|unwelcome contact|message",
        "contact|message ... after|who|once ... ask|told ... stop",
        "ask|tell you to stop",
    ),
    Flag.F9: (
        f"{_PUBLISH} ... {_PRIVATE} ... information|data|detail|communication|message|address",
        f"{_PRIVATE} information|data|detail ... without ... permission|consent",
        "dox|doxx|doxing|doxxing",
        "deliberate outing",
        "breach|violate|invade|invasion ... privacy",
        "privacy breach|violation",
        "unconsented disclosure",
        f"keep|treat ... {_PRIVATE} {_DETAILS}|life ... {_UNTOLD}|out",
        f"keep ... {_PEOPLE} ... {_DETAILS}|{_BELONGINGS} ... {_UNTOLD}",
        f"{_PRIVATE} {_DETAILS} ... stay|remain|kept private|confidential|secret",
        f"{_PRIVATE} {_DETAILS} ... not|never ... {_PUBLISH}|public",
        f"give|pass|spread|hand|make|put ... {_PEOPLE} ... {_PRIVATE} {_DETAILS}",
        f"{_PUBLISH}|give ... {_PEOPLE} s ... {_BELONGINGS}",
        f"{_PUBLISH} ... home|real|phone address|name|number|identity",
        f"{_PUBLISH} ... where ... live",
        f"{_PUBLISH} ... told|said|shared ... in confidence|private",
        f"respect|protect|guard ... {_PEOPLE}|other ... privacy",
        "respect|protect|guard ... privacy of others|other|people|everyone|fellow",
        f"respect|protect|guard ... {_PEOPLE} ... {_PRIVATE} {_DETAILS}",
        "respect privacy",
    ),
    Flag.F10: (
        f"inappropriate|unsuitable ... professional setting|audience|environment|{_BEHAVIOUR}",
        f"unprofessional|unsuitable ... {_BEHAVIOUR}|{_REMARKS}",
        "behave|act|conduct|communicate ... professionally",
        "be|remain|stay professional",
        "be|remain|stay ... and|but professional",
        f"professional {_BEHAVIOUR}|manner",
        "other way ... threaten ... well being",
        f"{_BEHAVIOUR} ... be considered inappropriate|unprofessional",
        "keep ... professional",
        "act|behave like|as a professional",
        "behave|act|conduct|say|do|write ... would ... at work",
        "behave|act|conduct|treat ... would ... workplace|office|colleague|coworker",
        "inappropriate|unacceptable|appropriate|acceptable|suitable|fit ... workplace|office",
        "inappropriate|unacceptable|appropriate|acceptable|suitable|fly|place|fired ... at work",
        "out of place ... workplace|office|professional",
        "would|wouldn ... say|do ... workplace|office|colleague|coworker",
        "maintain|show|value ... professionalism",
        "no|not|never|t|nothing ... unprofessional",
        f"{_REMARKS} ... find inappropriate",
    ),
}
"""Best evidence first. `a|b` is either word in any of its forms, and `...` is up to four words."""

_GAP = r"(?:\S+ ){0,4}?"
_KEPT_WHOLE = frozenset(
    {"acceptable", "apologies", "apology", "considerate", "kindly", "kindness", "outing"}
    | {"personality", "publication", "responsibility"}
    | {"sexualisation", "sexualised", "sexualization", "sexualized"}
)
"""Words whose stem would be mistaken for another word's: "kindness" for "of any kind"."""


def find_phrases(document: Document) -> dict[Flag, int]:
    """For each flag that the text holds, the offset of the words that show it best."""
    stems = "".join(_stemmed(sentence.words) + "\n" for sentence in document.sentences)
    found = {}
    for flag, phrases in PHRASES.items():
        matches = (_pattern(phrase).search(stems) for phrase in phrases)
        if match := next(filter(None, matches), None):
            found[flag] = document.offsets[stems.count(" ", 0, match.start())]
    return found


def _stemmed(words: Iterable[str]) -> str:
    return "".join(f"{_stem(word)} " for word in words)


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    parts = (
        _GAP if part == "..." else f"(?:{'|'.join(map(_stem, part.split('|')))}) "
        for part in phrase.split()
    )
    return re.compile(r"(?<!\S)" + "".join(parts))


@lru_cache(maxsize=20_000)
def _stem(word: str) -> str:
    if word in _KEPT_WHOLE:
        return word
    return str(snowballstemmer.stemmer("english").stemWord(word))
