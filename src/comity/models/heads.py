"""The names of what the built-in encoder scores. Each head answers from 0 to 1."""

from __future__ import annotations

from comity.core.flags import ALL_FLAGS

TONES = (
    "frustration",
    "impatience",
    "mocking",
    "irony",
    "vulgarity",
    "threat",
    "entitlement",
    "insulting",
    "identity_attack",
)
"""The nine uncivil tones."""

DIMENSIONS = ("offensive", "hateful", "abusive", "empathy", "norms", "positiveness", "politeness")
"""What the incivility metric counts."""

ACTS = (
    "reports",
    "asks",
    "suggests",
    "explains",
    "agrees",
    "disagrees",
    "refuses",
    "urges",
    "moderates",
    "feels_unheard",
    "argues_values",
    "blames",
)
"""What an author does in a comment."""

OVERALL = ("uncivil", "toxic", "breach", "positive", "edge", "friction", "derails", "foreign")
"""`edge` and `friction` grade sharpness and quarrelling. `foreign` is text that is not English."""

SPAM = ("advert", "junk")
"""`advert` includes scams and malware lures. `junk` is gibberish or an unfilled template."""

HEADS = (*OVERALL, *(flag.value for flag in ALL_FLAGS), *TONES, *DIMENSIONS, *ACTS, *SPAM)
