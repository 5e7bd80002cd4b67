"""The peer: Detoxify's model, or bert-base with an untrained head, which costs the same.

It reads the same token windows as Comity, already cut and sorted by length, so it pays for no
Markdown and little padding.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

import torch
from transformers import AutoModelForSequenceClassification, AutoTokenizer

_BATCH = 16


def main(folder: str, windows_file: str) -> None:
    windows = sorted(json.loads(Path(windows_file).read_text()), key=len)
    tokenizer = AutoTokenizer.from_pretrained(folder)
    model = AutoModelForSequenceClassification.from_pretrained(folder, num_labels=6).eval()
    ends = tokenizer.cls_token_id, tokenizer.sep_token_id
    for start in range(0, len(windows), _BATCH):
        ids = [[ends[0], *window, ends[1]] for window in windows[start : start + _BATCH]]
        with torch.inference_mode():
            logits = model(**tokenizer.pad({"input_ids": ids}, return_tensors="pt")).logits
        print(logits.sigmoid().tolist(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
