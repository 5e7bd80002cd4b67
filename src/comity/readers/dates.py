"""The usual spellings of a date and time."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

_LONGEST = 64
_COUNT = re.compile(r"(?:/Date\()?(\d{5}|\d{9,13})([.,]\d+)?(?:\)/)?")
"""Spreadsheets count days, Unix counts seconds, and JavaScript and PowerShell milliseconds."""
_SPREADSHEET_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)
_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d\d?)([/.-]) ?(\d\d?)\2 ?\d\d")
_NAMED_OFFSET = re.compile(r"(?:GMT|UTC)(?=[+-]\d)| \([\w ]+\)$|(?<=[+-]\d{4}) [A-Z]{3,4}$")
"""dateutil reads `GMT+2` as two hours behind, and an offset needs no zone's name beside it."""


def read_date(text: str, day_first: bool | None = None) -> datetime:
    """The moment in UTC, which is also assumed where no zone is given.

    Raises a ValueError whose message completes the sentence "The date ...".
    """
    if len(text) > _LONGEST:
        raise ValueError("is too long to be one")
    if count := _COUNT.fullmatch(text):
        return _from_count(float(count[1] + (count[2] or "").replace(",", ".")))
    with suppress(ValueError, OverflowError):
        return _in_utc(datetime.fromisoformat(text))
    day_first = _is_day_first(text, day_first)
    try:
        return _in_utc(_from_words(_NAMED_OFFSET.sub("", text), day_first))
    except (ValueError, ArithmeticError):
        raise ValueError("cannot be read; write it like 2024-03-31T14:05:00Z") from None


def _from_count(count: float) -> datetime:
    if count < 1e5:
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(count * 86_400))
    return _UNIX_EPOCH + timedelta(seconds=count if count < 1e11 else count / 1000)


def _is_day_first(text: str, given: bool | None) -> bool:
    numbers = _DAY_AND_MONTH.search(text)
    if numbers is None:
        return False
    first, separator, second = int(numbers[1]), numbers[2], int(numbers[3])
    if given is not None:
        return given
    if separator == "." or first > 12 or first == second:
        return True
    if second > 12:
        return False
    raise ValueError("could have the day or the month first; give --day-first or --month-first")


def _from_words(text: str, day_first: bool) -> datetime:
    from dateutil import parser

    # dateutil fills in what is missing, so two defaults differ unless the date is whole.
    moment, other = (
        parser.parse(text, default=default, dayfirst=day_first, tzinfos=_offset)
        for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))
    )
    if moment != other:
        raise ValueError("the year, month or day is missing")
    return moment


def _offset(zone: str | None, seconds: int | None) -> int:
    if zone and seconds is None:
        raise ValueError("a zone's short name, such as CST, can mean several offsets")
    return seconds or 0


def _in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
