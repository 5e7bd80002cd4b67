"""A network's raw answers on texts, kept on disk so that later fitting needs no encoder."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Iterable
from itertools import accumulate, pairwise
from pathlib import Path

from tqdm import tqdm

from comity.models.calibration import Logits
from scripts.training.network import Network

Scores = dict[str, Logits]
"""The logits of each window, by Markdown text."""

_CHUNK = 500


def score(network: Network, texts: Iterable[str], work: Path) -> Scores:
    """Windows that these very weights have scored before are read from `work`."""
    weights = b"".join(each.detach().numpy().tobytes() for each in network.parameters())
    path = work / f"scores-{hashlib.sha256(weights).hexdigest()[:12]}.pickle"
    known: dict[str, Logits] = pickle.loads(path.read_bytes()) if path.exists() else {}
    windows = {text: network.windows(text) for text in dict.fromkeys(texts)}
    new = list({repr(each): each for each in windows.values() if repr(each) not in known}.values())
    for first in tqdm(range(0, len(new), _CHUNK), mininterval=30):
        chunk = new[first : first + _CHUNK]
        logits = network.logits([window for each in chunk for window in each])
        bounds = pairwise(accumulate(map(len, chunk), initial=0))
        known |= {repr(each): logits[a:b] for each, (a, b) in zip(chunk, bounds, strict=True)}
        path.with_suffix(".draft").write_bytes(pickle.dumps(known))
        path.with_suffix(".draft").replace(path)
    return {text: known[repr(each)] for text, each in windows.items()}
