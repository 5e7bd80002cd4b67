import pytest

from comity.core.flags import Flag
from comity.models.reading import Reading


def test_a_known_head_without_a_score_reads_zero():
    reading = Reading({"F7": 0.75})
    assert (reading[Flag.F7], reading["toxic"]) == (0.75, 0.0)


def test_an_unknown_head_is_an_error():
    with pytest.raises(KeyError, match="no head named 'toxik'"):
        Reading({"toxic": 0.75})["toxik"]
