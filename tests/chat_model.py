"""A real, small instruct model for the chat tier's tests, converted once and kept in .cache/.

It is too small to judge well, so it shows that the plumbing works and nothing about accuracy.
"""

import os
from pathlib import Path

REPOSITORY = "HuggingFaceTB/SmolLM2-135M-Instruct"
GGUF = Path(__file__).parents[1] / ".cache" / "smollm2-135m-instruct-1.gguf"
SPECIAL = "<|im_end|>"

_BRIEF_PROMPTS = {
    "contribution": "Classify the comment.\n---\n{{ text }}",
    "summary": "Say in one short sentence how they feel.\n---\n{{ text }}",
    "probability": "Will they quarrel?\n---\nSummary: {{ text }}",
}


def brief_prompts(folder):
    """Prompts that take far less time to read than Comity's own."""
    for name, text in _BRIEF_PROMPTS.items():
        (folder / f"{name}.j2").write_text(text)
    return folder


def small_gguf():
    if not GGUF.exists():
        from scripts.convert_chat_model import convert

        GGUF.parent.mkdir(exist_ok=True)
        unfinished = GGUF.with_suffix(f".{os.getpid()}")
        convert(REPOSITORY, unfinished)
        unfinished.replace(GGUF)
    return GGUF
