"""A file or standard input as a stream of text, whether or not it is compressed."""

from __future__ import annotations

import gzip
import io
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, cast

from comity.core.decoding import decode_stream
from comity.core.errors import InputError
from comity.readers import limits

STANDARD_INPUT = "-"
_CHUNK_BYTES = 64 * 1024
_GZIP = b"\x1f\x8b"


def name_of(file: str | Path) -> str:
    """What messages call the file."""
    return "standard input" if file == STANDARD_INPUT else str(file)


def read_text(file: str | Path, encoding: str | None, warn: Callable[[str], None]) -> Iterator[str]:
    """The text in pieces, as it arrives, with every line end as a line feed."""
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    for text in decode_stream(_read_bytes(file), name_of(file), encoding, warn):
        yield line_ends.decode(text)
    yield line_ends.decode("", final=True)


def _read_bytes(file: str | Path) -> Iterator[bytes]:
    name = name_of(file)
    try:
        with ExitStack() as stack:
            stream = _open(file, stack)
            if stream.peek(len(_GZIP)).startswith(_GZIP):
                yield from _chunks(stack.enter_context(gzip.GzipFile(fileobj=stream)), name)
            else:
                yield from _chunks(stream, name)
    except (gzip.BadGzipFile, zlib.error, EOFError):
        raise InputError(f"{name}: the gzip data is damaged or cut short") from None
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}") from None


def _open(file: str | Path, stack: ExitStack) -> io.BufferedReader[Any]:
    if file != STANDARD_INPUT:
        if Path(file).stat().st_size > limits.FILE_BYTES:
            raise _too_large(name_of(file))
        return stack.enter_context(Path(file).open("rb"))
    if sys.stdin is None:
        raise InputError("standard input: it is closed")
    if isinstance(sys.stdin.buffer, io.BufferedReader):
        return sys.stdin.buffer
    # A program that embeds Comity may have put a stream there that cannot be peeked at.
    stream = io.BufferedReader(cast(io.RawIOBase, sys.stdin.buffer))
    stack.callback(_release, stream)
    return stream


def _release(stream: io.BufferedReader[Any]) -> None:
    """Leave standard input open. Its owner may have closed it before an abandoned read ends."""
    with suppress(ValueError):
        stream.detach()


def _chunks(stream: io.BufferedIOBase, name: str) -> Iterator[bytes]:
    """`read1` returns what a pipe holds now, where `read` would wait for a full chunk."""
    total = 0
    while chunk := stream.read1(_CHUNK_BYTES):
        total += len(chunk)
        if total > limits.FILE_BYTES:
            raise _too_large(name)
        yield chunk


def _too_large(name: str) -> InputError:
    return InputError(f"{name}: larger than the limit of {limits.FILE_BYTES:,} bytes; split it")
