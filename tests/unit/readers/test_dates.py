from datetime import UTC, datetime

import pytest

from comity.readers.dates import read_date


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-31T14:05:00Z",
        "2024-03-31 14:05",
        "2024-03-31T16:05:00+02:00",
        "2024-03-31 14:05:00 UTC",
        "2024-03-31 16:05:00 +0200 CEST",
        "2024/03/31 14:05",
        "31/03/2024 14:05",
        "3/31/2024 2:05 PM",
        "31.03.2024 14:05",
        "31-Mar-24 14:05",
        "March 31, 2024 at 2:05pm",
        "Sun, 31 Mar 2024 14:05:00 GMT",
        "Sun Mar 31 2024 16:05:00 GMT+0200 (Central European Summer Time)",
        "1711893900",
        "1711893900000",
        "/Date(1711893900000)/",
        "45382.586805556",
        "45382,586805556",
    ],
)
def test_spellings_of_one_moment(text):
    assert read_date(text) == datetime(2024, 3, 31, 14, 5, tzinfo=UTC)


def test_an_ambiguous_date_is_never_guessed():
    with pytest.raises(ValueError, match="--day-first or --month-first"):
        read_date("01/02/2024")
    assert read_date("01/02/2024", day_first=True).month == 2
    assert read_date("01/02/2024", day_first=False).month == 1


def test_day_first_leaves_a_date_that_starts_with_its_year_alone():
    assert read_date("2024/01/02", day_first=True).month == 1


@pytest.mark.parametrize(
    "text", ["yesterday", "14:05", "March 2024", "31/31/2024", "2024-03-31 14:05 CST", "9" * 60]
)
def test_what_is_no_whole_date_is_refused(text):
    with pytest.raises(ValueError, match="cannot be read"):
        read_date(text)
