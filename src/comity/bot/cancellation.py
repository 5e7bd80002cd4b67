"""A runner cancels a step with SIGINT, some seconds later with SIGTERM, and then kills it."""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import current_thread, main_thread


def cancellable() -> AbstractContextManager[None]:
    """In the block, either signal raises KeyboardInterrupt."""
    return _handling(signal.default_int_handler)


def uninterrupted() -> AbstractContextManager[None]:
    return _handling(lambda *_: None)


@contextmanager
def _handling(handler: Callable[..., object]) -> Iterator[None]:
    numbers = (signal.SIGINT, signal.SIGTERM) if current_thread() is main_thread() else ()
    before = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
