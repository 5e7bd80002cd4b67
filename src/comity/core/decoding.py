"""Bytes to text, in whichever encoding an editor, a shell or a spreadsheet saved them."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from comity.core.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or an Excel workbook: unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document: save it as CSV or text",
    b"%PDF-": "a PDF document: save it as text",
    b"\xfd7zXZ": "an xz archive: unpack it",
}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_WESTERN = "cp1252"
_OTHER_CODE_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
_STRAY = re.compile("[\udc80-\udcff]")
"""What the `surrogateescape` handler makes of a byte that is not UTF-8."""
_STRAY_AS_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode(_WESTERN, "replace") for byte in range(0x80, 0x100)
}


def decode(data: bytes, name: str) -> str:
    """The text of a whole file, without a byte-order mark. Line ends stay as they are."""
    return "".join(decode_stream([data], name))


def decode_stream(
    chunks: Iterable[bytes],
    name: str,
    encoding: str | None = None,
    warn: Callable[[str], None] = lambda _message: None,
) -> Iterator[str]:
    """Decode piece by piece. The first piece shows the encoding, and `warn` hears of a guess."""
    chunks = iter(chunks)
    head = next(chunks, b"")
    encoding = _marked_encoding(head) or encoding or _unmarked_utf16(head)
    if encoding:
        pieces = _decode_as(chain([head], chunks), name, encoding)
    else:
        _refuse_binary(head, name)
        pieces = _decode_unknown(chain([head], chunks), name, warn)
    yield next(pieces, "").lstrip("\ufeff")
    yield from pieces


def without_halves(text: str) -> str:
    """Replaces the halves of surrogate pairs, which UTF-16 and JSON can hold but UTF-8 cannot."""
    return text if text.isascii() else _HALF_CHARACTER.sub("\ufffd", text)


def _marked_encoding(head: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None)


def _unmarked_utf16(head: bytes) -> str | None:
    """In UTF-16, every second byte of Latin text is zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 4 or min(even, odd) > len(head) / 20:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _refuse_binary(head: bytes, name: str) -> None:
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(f"{name}: this is {kind}")
    sample = head[:4096]
    if len(_CONTROL.findall(sample)) > max(2, len(sample) / 20):
        raise InputError(f"{name}: this is binary data, not text")


def _decode_as(chunks: Iterable[bytes], name: str, encoding: str) -> Iterator[str]:
    try:
        "".encode(encoding)  # Refuses codecs that are not for text, such as zlib, too.
        # Windows programs cut text in the middle of an emoji, which must not cost the whole file.
        yield from map(without_halves, codecs.iterdecode(chunks, encoding, "surrogatepass"))
    except LookupError:
        raise InputError(f"{name}: there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        reason = getattr(error, "reason", error)
        raise InputError(f"{name}: not valid {encoding} text: {reason}") from None


def _decode_unknown(
    chunks: Iterator[bytes], name: str, warn: Callable[[str], None]
) -> Iterator[str]:
    """ASCII fits every encoding, so the choice waits for the first bytes that are not ASCII."""
    for chunk in chunks:
        if chunk.isascii():
            yield chunk.decode("ascii")
            continue
        sample = chunk if _is_mostly_utf8(chunk) else chunk + next(chunks, b"")
        rest = chain([sample], chunks)
        if _is_mostly_utf8(sample):
            yield from _decode_utf8(rest, name, warn)
        else:
            code_page = _guess_code_page(sample, name)
            warn(f"{name}: not UTF-8, so read as {code_page}; if that is wrong, give --encoding")
            yield from codecs.iterdecode(rest, code_page, "replace")


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return sample.startswith(codecs.BOM_UTF8) or stray <= beyond_ascii / 2


def _decode_utf8(chunks: Iterable[bytes], name: str, warn: Callable[[str], None]) -> Iterator[str]:
    """Stray bytes are most often lines that a Windows program added to a UTF-8 file."""
    warned = False
    for text in codecs.iterdecode(chunks, "utf-8", "surrogateescape"):
        if not _STRAY.search(text):
            yield text
            continue
        if not warned:
            warn(f"{name}: some bytes are not UTF-8, and are read as {_WESTERN}")
            warned = True
        yield text.translate(_STRAY_AS_WESTERN)


def _guess_code_page(sample: bytes, name: str) -> str:
    """Western text has its accents one or two at a time. Other scripts fill whole words."""
    runs = [len(run) for run in _HIGH_RUN.findall(sample)]
    in_long_runs = sum(length for length in runs if length > 3)
    if in_long_runs < 12 or in_long_runs < sum(runs) / 3:
        return _WESTERN
    from charset_normalizer import from_bytes

    whole_lines = sample[: sample.rfind(b"\n") + 1] or sample
    best = from_bytes(whole_lines, cp_isolation=[_WESTERN, *_OTHER_CODE_PAGES]).best()
    if best is None:
        raise InputError(f"{name}: not UTF-8, and its encoding is unclear; save it as UTF-8")
    return best.encoding
