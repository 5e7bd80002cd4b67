"""A network's raw answers on texts, kept so that all later fitting needs no encoder."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from comity.models.calibration import Logits
from scripts.training.github import Case
from scripts.training.network import Network

Scores = dict[str, Logits]
"""The logits of each window, by Markdown text."""


def score(network: Network, texts: Iterable[str]) -> Scores:
    windows = {text: network.windows(text) for text in dict.fromkeys(texts)}
    logits = network.logits([window for each in windows.values() for window in each])
    bounds = pairwise(accumulate(map(len, windows.values()), initial=0))
    return {text: logits[start:end] for text, (start, end) in zip(windows, bounds, strict=True)}


def thread_texts(cases: Sequence[Case]) -> list[str]:
    """Every comment, and each opening post with its title."""
    return [
        comment.body
        for case in cases
        for comment in (*case.thread.comments, *case.thread.contributions[:1])
    ]
