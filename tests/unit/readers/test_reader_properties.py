"""Seeded properties of the file readers: every run tries the same cases."""

import csv
import gzip
import io
import json
from contextlib import suppress
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.core.errors import InputError
from comity.readers import record, source
from comity.readers.readers import read_comments, read_threads

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)

# Control characters would make so short a file look binary.
letters = st.characters(exclude_categories=["Cs", "Cc"]) | st.sampled_from(',;\t\n"\\{}[] ')
bodies = st.lists(st.text(letters, max_size=30).map(str.strip), min_size=1, max_size=6)
scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters())
keys = st.sampled_from([*sorted(record.KNOWN), "reviews", "labels", "items", "nodes", "number"])
values = st.recursive(
    scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner), max_leaves=12
)
fragments = st.sampled_from(
    [*(bytes([byte]) for byte in b'{}[]",:;\t\n\r \\\0\xff1'), b"body", b"id", b"comments"]
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "file"


def table(delimiter):
    def write(records):
        text = io.StringIO()
        writer = csv.DictWriter(text, ["id", "body"], delimiter=delimiter)
        writer.writeheader()
        writer.writerows(records)
        return text.getvalue()

    return write


def json_lines(records):
    return "\n".join(json.dumps(each, ensure_ascii=False) for each in records)


writers = st.sampled_from(
    [json_lines, json.dumps, lambda each: json.dumps(each, indent=2), *map(table, ",;\t")]
)


@seeded
@given(
    bodies,
    writers,
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from([bytes, gzip.compress]),
    st.integers(8, 64),
)
def test_no_format_encoding_or_chunk_size_changes_what_is_read(
    path, bodies, write, encoding, pack, chunk
):
    records = [{"id": number, "body": body} for number, body in enumerate(bodies)]
    path.write_bytes(pack(write(records).encode(encoding)))
    with patch.object(source, "_CHUNK_BYTES", chunk):
        assert [entry.item.body for entry in read_comments(path)] == bodies


@seeded
@given(bodies, st.data())
def test_a_line_cut_anywhere_is_one_error_and_loses_no_other(path, bodies, data):
    lines = [json.dumps({"body": body}) for body in bodies]
    index = data.draw(st.integers(0, len(lines) - 1))
    lines[index] = lines[index][: data.draw(st.integers(1, len(lines[index]) - 1))]
    path.write_text("\n".join(lines))
    errors = []
    read = [entry.item.body for entry in read_comments(path, on_error=errors.append)]
    assert read == bodies[:index] + bodies[index + 1 :]
    (error,) = errors
    assert f"line {index + 1}: " in str(error)


def assert_results_or_one_line_errors(path):
    errors = []
    for reader in (read_comments, read_threads):
        with suppress(InputError):
            for entry in reader(path, on_error=errors.append):
                json.dumps(entry.id, allow_nan=False)
                for comment in getattr(entry.item, "comments", [entry.item]):
                    f"{comment.id}{comment.author}{comment.body}".encode()
    assert all(str(error).startswith(str(path)) and "\n" not in str(error) for error in errors)


@seeded
@given(st.lists(st.dictionaries(keys, values, max_size=6), max_size=3), st.booleans())
def test_any_json_gives_results_or_errors(path, records, with_body):
    extra = {"body": "text"} if with_body else {}
    path.write_text("\n".join(json.dumps(each | extra) for each in records))
    assert_results_or_one_line_errors(path)


@seeded
@given(st.sampled_from([b"", b"[", b"id,body\n"]), st.lists(fragments | st.binary(max_size=3)))
def test_any_bytes_give_results_or_errors(path, start, parts):
    path.write_bytes(start + b"".join(parts))
    assert_results_or_one_line_errors(path)
