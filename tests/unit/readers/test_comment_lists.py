"""No list of comments in a file is dropped without a word."""

import json

import pytest

from comity.readers.readers import read_comments, read_threads

ISSUE = (
    "title:\tExport fails\nstate:\tCLOSED\nauthor:\tana (Ana A)\nlabels:\tbug, help wanted\n"
    "comments:\t2\nassignees:\t\nprojects:\t\nmilestone:\t\nnumber:\t7\n--\nIt stops.\n--\nTwice.\n"
)
PULL = (
    "title:\tAdd a flag\nstate:\tOPEN\nauthor:\tana\nlabels:\t\nreviewers:\tbo (Approved)\n"
    "number:\t8\nurl:\thttps://github.com/octo/app/pull/8\nauto-merge:\tdisabled\n--\n\n"
)
COMMENTS = (
    "author:\tbo\nassociation:\tmember\nedited:\tfalse\nstatus:\tnone\n--\nWhy?\n--\nBo\n--\n"
    "author:\tcy\nassociation:\tnone\nedited:\ttrue\nstatus:\tapproved\n--\nSame.\n--\n"
)


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(tmp_path, warnings):
    def read(content, reader=read_threads, name="input"):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return [entry.item for entry in reader(tmp_path / name, warn=warnings.append)]

    return read


def post(body, day, **more):
    return {"author": {"login": "bo"}, "body": body, "createdAt": f"2024-01-0{day}", **more}


def bodies(thread):
    return [comment.body for comment in thread.comments]


def test_a_review_in_two_lists_is_read_once(read, warnings):
    lists = {"reviews": [post("A", 2), post("B", 3)], "latestReviews": [post("B", 3, id="")]}
    (thread,) = read({"title": "T", "body": "Open", "comments": [post("C", 4)], **lists})
    assert bodies(thread) == ["Open", "A", "B", "C"] and not warnings


def test_the_latest_reviews_are_read_without_any_other_list(read, warnings):
    (thread,) = read({"title": "T", "latestReviews": [post("A", 2), post("", 3)]})
    assert [(each.kind, each.body) for each in thread.comments] == [
        ("opening", ""),
        ("review", "A"),
    ]
    assert "only the last review" in warnings[0]


@pytest.mark.parametrize(
    "wrap", [list, lambda x: {"nodes": x}, lambda x: {"edges": [{"node": n} for n in x]}]
)
def test_replies_are_read_in_the_order_of_their_dates(read, warnings, wrap):
    comments = wrap([post("A", 2, replies=wrap([post("C", 4)])), post("B", 3, replies=wrap([]))])
    discussion = {"title": "T", "body": "Open", "comments": comments}
    (thread,) = read({"data": {"repository": {"discussion": discussion}}})
    assert bodies(thread) == ["Open", "A", "B", "C"] and not warnings
    assert len({comment.id for comment in thread.comments}) == 4


def test_the_replies_of_a_row_join_its_thread(read):
    rows = [post("A", 1, id=5, thread_id=9, replies=[post("B", 2, replies=[post("C", 3)])])]
    assert [bodies(thread) for thread in read(rows)] == [["A", "B", "C"]]
    assert [each.id for each in read(rows, read_comments)] == ["5", "5-1", "5-1-1"]


def test_comments_inside_reviews_and_review_threads_are_read(read):
    reviews = [post("", 2, comments={"nodes": [post("A", 2)]})]
    threads = {"nodes": [{"comments": {"nodes": [post("A", 2), post("B", 3)]}}]}
    (thread,) = read({"body": "Open", "reviews": reviews, "reviewThreads": threads})
    assert bodies(thread) == ["Open", "A", "B"]
    assert thread.comments[2].kind == "review_comment"


def test_every_list_of_a_wrapper_is_read(read):
    wrapper = {"items": [post("A", 1)], "more": [post("B", 2)], "tags": [{"name": "x"}]}
    assert [each.body for each in read(wrapper, read_comments)] == ["A", "B"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"notes": [post("A", 2)]}, '"notes" is not read'),
        ({"extra": {"comments": [post("A", 2)]}}, '"comments" is not read'),
        ({"replies": ["A"]}, '"replies" is not read'),
        ({"comments": [post("A", 2, children=[{"text": "B"}])]}, '"children" is not read'),
        ({"comments": {"totalCount": 3, "nodes": [post("A", 2)]}}, "only some"),
        ({"reviews": {"pageInfo": {"hasNextPage": True}, "nodes": [post("A", 2)]}}, "only some"),
    ],
)
def test_comments_that_go_unread_are_named_once(read, warnings, more, cause):
    read([{"title": "T", "body": "Open", "comments": [], **more}] * 2)
    assert len(warnings) == 1 and cause in warnings[0]


def test_lists_of_other_things_need_no_warning(read, warnings):
    other = {"reactionGroups": [{"content": "HEART"}], "commits": [{"messageBody": "Fix"}]}
    read({"title": "T", "body": "Open", "comments": [], "labels": [{"name": "bug"}], **other})
    assert not warnings


@pytest.mark.parametrize("name", ["input", "issue.txt", "issue.md"])
def test_the_plain_view_of_an_issue(read, warnings, name):
    (thread,) = read(ISSUE, name=name)
    assert (thread.title, thread.number, thread.closed) == ("Export fails", 7, True)
    assert thread.labels == ("bug", "help wanted")
    assert [(each.author, each.body) for each in thread.comments] == [
        ("ana", "It stops.\n--\nTwice.")
    ]
    assert "without any comments" in warnings[0]


def test_the_plain_view_of_comments(read, warnings):
    (thread,) = read(COMMENTS)
    assert bodies(thread) == ["Why?\n--\nBo", "Same."]
    assert thread.comments[0].association == "MEMBER"
    assert "left out the title and the opening post" in warnings[0]


def test_plain_views_one_after_another_are_whole_threads(read, warnings):
    issue, pull = read(ISSUE + COMMENTS + PULL + COMMENTS)
    assert [each.author for each in issue.comments] == ["ana", "bo", "cy"]
    assert (pull.kind, pull.repository, bodies(pull)[0]) == ("pull_request", "octo/app", "")
    assert not warnings
