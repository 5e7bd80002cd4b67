"""The ledger as a grow-only set. The properties are seeded, so every run tries the same cases."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.ledger import encryption, state
from comity.ledger.readings import Readings
from comity.ledger.records import KINDS, Authorship, Cursor, Forgotten, Record
from comity.ledger.store import Ledger, LedgerError
from comity.models.reading import Reading

START = datetime(2026, 1, 1, tzinfo=UTC)
_KEY = {
    "thread": st.sampled_from("ab"),
    "comment": st.sampled_from("xyz"),
    "at": st.integers(0, 2).map(lambda days: START + timedelta(days)),
}
RECORDS = st.lists(
    st.builds(Cursor, value=st.text(max_size=2), **_KEY)
    | st.builds(Authorship, login=st.sampled_from("pq"), **_KEY)
    | st.builds(Forgotten, **_KEY),
    max_size=8,
)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.tuples(RECORDS, RECORDS, RECORDS), st.permutations(range(3)))
def test_a_merge_is_the_union_in_any_order_and_grouping_and_however_often(sets, order):
    everything = {record for records in sets for record in records}
    gone = {(r.thread, r.comment) for r in everything if isinstance(r, Forgotten)}
    union = {r for r in everything if isinstance(r, Forgotten) or (r.thread, r.comment) not in gone}
    with TemporaryDirectory() as folder, Ledger() as flat, Ledger() as nested:
        paths = [Path(folder, str(number)) for number in range(3)]
        for path, records in zip(paths, sets, strict=True):
            with Ledger(path) as ledger:
                ledger.add(*records)
        for path in (*paths, *paths):
            flat.merge(path)
        first, second, third = (paths[index] for index in order)
        with Ledger(second) as ledger:
            ledger.merge(third)
        nested.merge(second)
        nested.merge(first)
        assert set(flat.everything()) == union
        assert list(flat.everything()) == list(nested.everything())
        assert set(flat.current(Cursor)) == set(nested.current(Cursor))


def test_a_fact_gets_a_version_only_when_it_changes_even_if_the_clock_goes_back():
    with Ledger() as ledger:
        for days, value in enumerate("aabba"):
            ledger.note(Cursor(value=value, at=START - timedelta(days)))
        assert [record.value for record in ledger.versions(Cursor)] == list("aba")
        assert not list(ledger.current(Cursor, value="b"))


def test_a_kind_that_this_comity_lacks_is_carried_and_kept_private(tmp_path):
    class Future(Record):
        kind = "future"
        confidential = True
        words: str

    with Ledger() as ledger:
        ledger.add(record := Future(words="private words"))
        del KINDS["future"]
        assert list(ledger.everything()) == []
        assert (
            b"private words"
            not in state.publish(ledger, tmp_path, None, private=False).read_bytes()
        )
        with Ledger(state.publish(ledger, tmp_path, None, private=True)) as copy:
            assert copy.latest(Future) == record


def test_readings_come_back_as_they_went_in():
    given = {"a": Reading({"breach": 0.25, "F7": 1.0}), "b": Reading(skipped="language")}
    with Ledger() as ledger:
        Readings(ledger).update(given)
        assert dict(Readings(ledger)) == given and "c" not in Readings(ledger)


def test_an_encrypted_file_must_be_whole_and_within_the_limit(tmp_path):
    plain, sealed, opened = (tmp_path / name for name in "abc")
    plain.write_bytes(content := bytes(3 * 2**20 + 1))
    encryption.encrypt(plain, sealed, "key")
    encryption.decrypt(sealed, opened, "key", len(content))
    assert opened.read_bytes() == content
    with pytest.raises(LedgerError, match="expands"):
        encryption.decrypt(sealed, opened, "key", 2**20)
    sealed.write_bytes(sealed.read_bytes()[:-29])
    with pytest.raises(LedgerError, match="damaged"):
        encryption.decrypt(sealed, opened, "key", len(content))
