from comity.analysis.derailment.summary import summarise
from comity.core.thread import Comment
from comity.models.reading import Reading

CIVIL = Reading({"explains": 0.9})
SHARP = Reading({"uncivil": 0.9, "impatience": 0.8, "urges": 0.9})
FOREIGN = Reading(skipped="language")
WORDLESS = Reading(skipped="empty")


def summary(authors, readings, risks):
    comments = [Comment(str(number), "", author) for number, author in enumerate(authors)]
    return summarise(comments, readings, risks, None)


def test_it_leads_with_the_turn_the_people_and_where_it_stands():
    text = summary("abaca", [CIVIL, CIVIL, SHARP, CIVIL, SHARP], [0, 0, 0.4, 0.4, 0.8])
    assert text == (
        "The tone turns at comment 3 of 5, with impatience. "
        "2 sharp comments come from 1 of the 3 people. "
        "Tension is rising: the last sharp comment is the latest, with impatience. "
        "The thread's author is pressing for action, while one other is explaining."
    )


def test_a_thread_that_cooled_says_where_the_last_sharp_comment_is():
    text = summary("abab", [SHARP, SHARP, CIVIL, CIVIL], [0.3, 0.6, 0.4, 0.1])
    assert text.startswith("The tone is sharp from the opening post")
    assert "from both people" in text and "cooled: the last sharp comment is number 2" in text


def test_a_calm_thread_is_one_sentence():
    assert summary("aba", [CIVIL] * 3, [0] * 3) == "Tension stays low in 3 comments from 2 people."


def test_nothing_is_claimed_of_comments_that_were_not_read():
    assert summary("abc", [CIVIL, FOREIGN, WORDLESS], [0]) == (
        "Tension stays low in the 1 of 3 comments that could be judged. "
        "1 comment in another language went unjudged. 1 comment had no words to judge."
    )


def test_unknown_authors_are_not_counted_as_so_many_people():
    assert "at most 2 people" in summary([None, None], [SHARP, SHARP], [0.3, 0.6])
    assert "people" not in summary([None, None], [CIVIL, CIVIL], [0, 0])


def test_a_civil_call_for_order_is_no_part_of_the_quarrel():
    order = Reading({"friction": 0.6, "moderates": 0.9})
    text = summary("abc", [SHARP, SHARP, order], [0.3, 0.95, 0.8])
    assert "2 of the 3 people" in text and "The tension is unresolved" in text
