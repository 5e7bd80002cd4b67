import gzip
import io
import json
import tracemalloc
from datetime import UTC, datetime

import pytest

from comity.core.errors import InputError
from comity.readers import limits
from comity.readers.entry import ReadOptions
from comity.readers.readers import read_comments, read_threads

FIRST, LAST = '{"id": 1, "body": "one"}', '{"id": 2, "body": "two"}'
API = "https://api.github.com/repos/octo/app/issues/7"
PAGE = "https://github.com/octo/app/issues/7"


class Files:
    """Reads content from a file, and keeps what the reader complained of."""

    def __init__(self, folder):
        self.folder = folder
        self.errors = []
        self.warnings = []

    def comments(self, content, name="f", **options):
        return self._read(read_comments, content, name, options)

    def threads(self, content, name="f", **options):
        return self._read(read_threads, content, name, options)

    def _read(self, reader, content, name, options):
        if not isinstance(content, str | bytes):
            content = json.dumps(content, indent=2)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(reader(name, ReadOptions(**options), self._reject, self.warnings.append))

    def _reject(self, error):
        self.errors.append(str(error))


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Files(tmp_path)


def bodies(entries):
    return [entry.item.body for entry in entries]


def posts(entry):
    return [(comment.author, comment.body) for comment in entry.item.comments]


@pytest.mark.parametrize(
    "content",
    [
        f"{FIRST}\n{LAST}",
        f"\r\n{FIRST}\r\n \r\n{LAST}\r\n\x1a",
        f"\ufeff{FIRST}\n\ufeff{LAST}\n",
        f"[{FIRST},{LAST}]",
        f"[{FIRST}][{LAST}]",
        f"[[{FIRST}],[{LAST}]]",
        f'{{"total_count": 2, "items": [{FIRST}, {LAST}]}}',
        '{\n  "ID": 1,\n  "Body": "one"\n}\n{\n  "Id": 2,\n  "BODY": "two"\n}\n',
        '{"id": 1, "_id": {}, "body": "one"}\n' + LAST,
        "id,body\n1,one\n2,two\n",
        "id,body\r1,one\r2,two",
        "ID\tText\n1\tone\n\n2\ttwo\n",
        'Comments\n;\nComment ID;Comment body;\n1;"one";\n;;\n2;two;\n',
        "sep=;\nid;body\n1;one\n2;two\n",
        "id, body\n1, one\nid, body\n2, two\n",
        "body\none\ntwo\n",
        gzip.compress(f"{FIRST}\n{LAST}".encode()),
        f"{FIRST}\r\n{LAST}\r\n".encode("utf-16"),
    ],
)
def test_every_form_of_one_file(files, content):
    entries = files.comments(content)
    assert [(entry.item.id, entry.item.body) for entry in entries] == [("1", "one"), ("2", "two")]
    assert not files.errors + files.warnings


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("not json", "expecting value at 'not json'"),
        ('{"id": 9, "body":', "ends too soon"),
        ('{"id": 9, "body": "cut', "ends too soon"),
        ("{", "ends too soon"),
        ("{'id': 9}", "double quotes"),
        ('{"id": 9, "body": "a\0b"}', "control character"),
        ('{"id": 9, "text": "x"}', '"body" is missing (it has: id, text)'),
        ('{"id": 9, "body": ["x"]}', "must be text, not a list"),
        ('{"id": NaN, "body": 1e999}', "must be text, not NaN or infinity"),
        ('{"id": 1e999, "body": "x"}', "an id must be text or a number"),
        ('{"id": true, "body": "x"}', "not true"),
        ("[1, 2]", "expected a JSON object, not a list"),
        ("null", "not null"),
        pytest.param('{"id": ' + "9" * 5000 + "}", "too many digits", id="huge number"),
        pytest.param("[" * 100_000, "nested deeper", id="endless nesting"),
        pytest.param('{"a":' * 101 + "1" + "}" * 101, "nested deeper", id="deep nesting"),
    ],
)
def test_a_bad_line_costs_only_itself(files, line, cause):
    assert bodies(files.comments(f"{FIRST}\n{line}\n{LAST}\n")) == ["one", "two"]
    (error,) = files.errors
    assert error.startswith("f, line 2: ") and cause in error


@pytest.mark.parametrize("line", ["oops", '{"id": ', "[1, 2", "["])
def test_a_bad_first_line_does_not_make_the_file_plain_text(files, line):
    assert bodies(files.comments(f"{line}\n{FIRST}\n{LAST}\n")) == ["one", "two"]
    assert files.errors


def test_a_broken_object_in_an_indented_array_costs_only_itself(files):
    records = [{"body": "one"}, {"body": "BAD", "user": {"login": "a"}}, {"body": "two"}]
    content = json.dumps(records, indent=2).replace('"BAD"', "BAD")
    assert bodies(files.comments(content)) == ["one", "two"]
    assert files.errors == ["f, line 6: not valid JSON: expecting value at 'BAD,'"]


def test_an_array_that_was_cut_short_says_so(files):
    assert bodies(files.comments(f"[{FIRST},")) == ["one"]
    assert "not closed" in files.errors[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [('9,"open', "quote is not closed"), ("9,a,b", "this row 3"), ("9", "this row 1")],
)
@pytest.mark.parametrize("end", ["", "\n"])
def test_a_bad_row_costs_only_itself(files, row, cause, end):
    entries = files.comments(f'id,body\n1,"o\nne"\n{row}\n2,two\n3,three{end}')
    assert bodies(entries) == ["o\nne", "two", "three"]
    assert [entry.place for entry in entries] == ["f, line 2", "f, line 5", "f, line 6"]
    (error,) = files.errors
    assert error.startswith("f, line 4: ") and cause in error


def test_quotes_in_unquoted_tsv_are_the_authors(files):
    assert bodies(files.comments('id\tbody\n1\t"Great" work\n')) == ['"Great" work']


@pytest.mark.parametrize("content", ["id,remark\n1,hello\n", "1,hello\n2,goodbye\n"])
def test_a_table_without_a_body_column_is_not_plain_text(files, content):
    with pytest.raises(InputError, match="line 1: no column is called body"):
        files.comments(content)


def test_two_body_columns_are_ambiguous(files):
    with pytest.raises(InputError, match="two columns"):
        files.comments("id,Body,body\n1,a,b\n")


@pytest.mark.parametrize(
    "text",
    [
        "Hello, world.\nThanks, bye.\n",
        "[the docs](https://example.org) say otherwise",
        'It fails on this:\n```\n{"body": 1}\n```\n',
        "| id | text |\n|---|---|\n| 1 | a |\n",
    ],
)
def test_plain_text_is_one_comment_and_never_a_silent_guess(files, text):
    assert bodies(files.comments(text, "f.txt")) == [text]
    assert not files.warnings
    assert bodies(files.comments(text)) == [text]
    assert "plain text" in files.warnings[0]


def test_lines_can_be_comments(files):
    entries = files.comments("{one\n\ntwo", format="lines")
    assert [(entry.id, entry.item.body) for entry in entries] == [(1, "{one"), (3, "two")]


@pytest.mark.parametrize("name", ["f", "f.jsonl", "f.csv", "f.txt"])
def test_an_empty_file_is_mentioned(files, name):
    assert files.comments("\n", name) == []
    assert files.warnings == [f"{name}: there are no comments in it"]


def test_ids_come_back_as_given_or_count_up(files):
    entries = files.comments([{"id": id, "body": ""} for id in (0, "007", 1.5, 2**70, None)])
    assert [entry.id for entry in entries] == [0, "007", 1.5, 2**70, 5]


def test_empty_bodies_and_deleted_authors_are_comments(files):
    entries = files.comments(
        [
            {"body": None, "author": None},
            {"body": float("nan"), "user": {"login": "ghost"}},
            {"body": "\0\ud83d", "author": ""},
        ]
    )
    assert bodies(entries) == ["", "", "\ufffd"]
    assert {entry.item.author for entry in entries} == {None}


def test_other_columns_are_kept(files):
    content = "thread_id,text,Is Toxic\n1,a,0\n1,b,1\n"
    assert [entry.get("is_toxic") for entry in files.comments(content)] == ["0", "1"]
    assert [row["istoxic"] for row in files.threads(content)[0].comment_fields] == ["0", "1"]


def test_gh_pr_view(files):
    def post(login, body, day, date="createdAt", **more):
        return {"author": {"login": login}, "body": body, date: f"2024-01-0{day}T00:00:00Z", **more}

    (entry,) = files.threads(
        {
            **post("ana", "Opening", 1),
            "number": 7,
            "title": "Title",
            "state": "MERGED",
            "url": "https://github.com/octo/app/pull/7",
            "labels": [{"name": "bug"}],
            "comments": [
                post("github-actions", "Built", 2),
                post("cy", "Spam", 4, isMinimized=True),
            ],
            "reviews": [post("bo", "Review", 3, "submittedAt"), post("bo", "", 5, "submittedAt")],
        }
    )
    thread = entry.item
    assert [each.body for each in thread.comments] == ["Opening", "Built", "Review", "Spam"]
    assert [each.kind for each in thread.comments] == ["opening", "comment", "review", "comment"]
    assert (entry.id, thread.kind, thread.repository) == (7, "pull_request", "octo/app")
    assert thread.closed and thread.labels == ("bug",)
    assert thread.comments[1].by_bot and thread.comments[3].removed
    assert thread.comments[0].created_at == datetime(2024, 1, 1, tzinfo=UTC)


def test_a_rest_issue_and_its_comments_are_one_thread(files):
    issue = {"id": 70, "url": API, "html_url": PAGE, "title": "T", "body": None, "comments": 1}
    reply = {"id": 71, "issue_url": API, "body": "Hi", "user": {"login": "bo", "type": "Bot"}}
    (entry,) = files.threads(json.dumps(issue) + json.dumps([reply]))
    assert (entry.id, entry.item.number, posts(entry)) == (70, 7, [(None, ""), ("bo", "Hi")])
    assert entry.item.comments[1].by_bot and not files.warnings
    assert files.threads([reply])[0].id == "octo/app#7"
    files.threads(issue)
    assert "only its opening post" in files.warnings[0]


def test_rows_of_a_thread_need_not_stand_together_or_in_order(files):
    content = "Issue ID;Sequence;Speaker;Text\n8;2;bo;b\n9;1;cy;c\n8;1;ana;a\n;1;dee;d\n"
    entries = files.threads(content)
    assert {entry.id: posts(entry) for entry in entries} == {
        "8": [("ana", "a"), ("bo", "b")],
        "9": [("cy", "c")],
    }
    assert files.errors == ["f, line 5: the thread's id is empty"]


def test_beside_a_title_the_id_is_the_threads(files):
    entries = files.threads("id,title,body\n1,Bug,a\n1,Bug,b\n1,Bug,c\n2,Bug,d\n")
    assert [(entry.id, len(entry.item.comments)) for entry in entries] == [("1", 3), ("2", 1)]
    assert len({comment.id for comment in entries[0].item.comments}) == 3


def test_rows_without_a_thread_id_are_one_thread_in_order_of_date(files):
    (entry,) = files.threads("user,date,body\nbo,2024-01-02,b\nana,2024-01-01,a\n")
    assert posts(entry) == [("ana", "a"), ("bo", "b")]
    assert "one thread" in files.warnings[0]


def test_an_ambiguous_date_is_left_out_with_one_warning(files):
    content = "date,body\n01/02/2024,a\n03/04/2024,b\n"
    assert [entry.item.created_at for entry in files.comments(content)] == [None, None]
    (warning,) = files.warnings
    assert "line 2" in warning and "01/02/2024" in warning and "--day-first" in warning
    assert files.comments(content, day_first=True)[0].item.created_at.month == 2


@pytest.mark.parametrize(
    "content",
    [
        '{"id": 8, "title": "T", "comments": [{"id": 5, "body": "a"}, {"body": "b"}]}',
        "thread_id,id,title,body\n8,5,T,a\n8,8-2,T,b\n",
    ],
)
def test_a_threads_comments_are_its_contributions(files, content):
    entries = files.comments(content)
    assert bodies(entries) == ["T\n\na", "b"]
    assert [(str(each.thread_id), str(each.id)) for each in entries] == [("8", "5"), ("8", "8-2")]


@pytest.mark.parametrize(
    ("thread", "cause"),
    [
        ({"id": 9, "title": "T"}, '"comments" is missing'),
        ({"id": 9, "body": "a lone comment"}, '"comments" is missing'),
        ({"id": 9, "comments": "none"}, '"comments" must be a list, not text'),
        ({"id": 9, "comments": [{"body": ""}, {"author": "a"}]}, 'comment 2: the field "body"'),
        ({"id": 9, "comments": [None]}, "comment 1: expected a JSON object"),
    ],
)
def test_a_bad_thread_costs_only_itself(files, thread, cause):
    lines = [{"id": 1, "comments": []}, thread, {"id": 2, "comments": [{"body": "a"}]}]
    assert [entry.id for entry in files.threads("\n".join(map(json.dumps, lines)))] == [1, 2]
    (error,) = files.errors
    assert error.startswith("f, line 2") and cause in error


def test_a_file_that_cannot_be_read_is_named(files):
    with pytest.raises(InputError, match="absent: no such file"):
        list(read_comments("absent"))
    with pytest.raises(InputError, match="is a folder"):
        list(read_threads(files.folder))
    with pytest.raises(InputError, match="f: the gzip data is damaged"):
        files.comments(gzip.compress(FIRST.encode())[:-6])


def test_a_comment_at_the_limit_is_read_and_a_longer_one_refused(files):
    longest = "x" * limits.COMMENT_CHARACTERS
    assert bodies(files.comments(f"id,body\n1,{longest}\n2,{longest}x\n")) == [longest]
    assert files.comments(longest + "x", "f.txt") == []
    assert all("limit of 524,288 characters" in error for error in files.errors)
    assert len(files.errors) == 2


def test_a_thread_past_the_limit_is_refused(files, monkeypatch):
    monkeypatch.setattr(limits, "THREAD_COMMENTS", 2)
    assert files.threads({"comments": [{"body": "a"}] * 3}) == []
    assert [each.id for each in files.threads("thread,body\n1,a\n1,b\n1,c\n2,d\n")] == ["2"]
    assert ["limit of 2 comments" in error for error in files.errors] == [True, True]


def test_a_record_past_the_limit_is_skipped(files, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_CHARACTERS", 100_000)
    huge = json.dumps({"body": "a", "padding": "x" * 500_000})
    assert bodies(files.comments(f"{FIRST}\n{huge}\n{LAST}")) == ["one", "two"]
    assert "line 2: the record is longer" in files.errors[0]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_file_past_the_limit_is_refused_however_it_is_packed(files, monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", 100_000)
    with pytest.raises(InputError, match="larger than the limit of 100,000 bytes"):
        files.comments(pack(b" " * 200_000), "f.json")


@pytest.mark.parametrize(
    ("start", "row", "end"),
    [("", '{"body": "%s"}\n', ""), ("[", '{"body": "%s"},', "]"), ("id,body\n", "1,%s\n", "")],
)
def test_memory_stays_flat(tmp_path, start, row, end):
    path = tmp_path / "f"
    path.write_text(start + row % ("x" * 10_000) * 600 + end)
    tracemalloc.start()
    count = sum(1 for _ in read_comments(path))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert count == 600
    assert peak < path.stat().st_size / 4


@pytest.mark.parametrize(
    ("name", "threads", "comments"),
    [("threads-derailed", 82, 1064), ("threads-sudden", 47, 249), ("heated-comments", 282, 4177)],
)
def test_the_research_data_is_read_as_it_is(shared_data, name, threads, comments):
    entries = list(read_threads(shared_data / "github" / f"{name}.csv.gz"))
    assert len(entries) == threads
    assert sum(len(entry.item.comments) for entry in entries) == comments


@pytest.mark.parametrize("head", [{"title": "T", "body": ""}, {"title": "T"}])
def test_gh_never_has_the_title_charged_to_the_first_reply(files, head):
    reply = {"author": {"login": "bo"}, "body": "Hi", "viewerDidAuthor": False}
    entries = files.comments({**head, "comments": [reply]})
    assert [(each.item.author, each.item.body.strip()) for each in entries] == [
        (None, "T"),
        ("bo", "Hi"),
    ]


def test_a_record_with_no_comments_is_not_dropped_in_silence(files):
    entries = files.comments('{"id": 1, "body": null, "comments": []}\n{"id": 2, "comments": []}')
    assert [entry.id for entry in entries] == [1]
    assert files.warnings == ["f, line 2: threads with no comments are left out"]


def test_a_title_in_a_threads_first_row_serves_the_rows_below(files):
    entries = files.threads("title,body\nBug,a\n,b\nIdea,c\n,d\n,e\n")
    assert [(entry.id, len(entry.item.comments)) for entry in entries] == [("Bug", 2), ("Idea", 3)]
    assert not files.warnings


@pytest.mark.parametrize(("title", "warnings"), [("Bug", 1), ("", 1), ("Idea", 0)])
def test_ids_that_could_be_the_comments_get_a_warning(files, title, warnings):
    assert len(files.threads(f"id,title,body\n1,Bug,a\n2,{title},b\n")) == 2
    assert ["thread_id" in each for each in files.warnings] == [True] * warnings


@pytest.mark.parametrize("cell", ["4", "[]", "[{'body': 'a'}]"])
def test_a_count_or_a_list_of_comments_is_not_judged_as_text(files, cell):
    assert bodies(files.comments(f"id,comments\n1,{cell}\n2,4 of us agree\n")) == ["4 of us agree"]
    assert files.errors[0].startswith('f, line 2: "comments" holds a count or a list')


def test_half_an_emoji_does_not_cost_a_utf16_file(files):
    content = "id,body\n1,a\n2,b\ud83d\n3,c\n".encode("utf-16", "surrogatepass")
    assert bodies(files.comments(content)) == ["a", "b\ufffd", "c"]


def test_a_read_can_be_abandoned_after_standard_input_was_closed(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(f"{FIRST}\n{LAST}\n".encode()))
    unraisable = []
    monkeypatch.setattr("sys.stdin", stream)
    monkeypatch.setattr("sys.unraisablehook", unraisable.append)
    entries = read_comments("-")
    assert next(entries).id == 1
    stream.close()
    entries.close()
    assert not unraisable


@pytest.mark.parametrize("other", [{"issue": True}, {"thread": ["a"]}, {"conversation": {}}])
def test_a_field_that_only_looks_like_a_threads_id_does_not_cost_the_comment(files, other):
    (entry,) = files.comments({"id": 1, "body": "a", **other})
    assert (entry.id, entry.thread_id) == (1, None)
