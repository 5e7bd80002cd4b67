"""Seeded properties of the Markdown reader: every run tries the same cases."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.core.prose import read_prose

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)

OWN = "You are an idiot."
GITHUB_LIMIT = 262_144

markup = st.sampled_from(
    [*"[]()<>*_~`#-|\\&!:\n\t ", "\n\n", "```", "<!--", "-->", "<pre>", "</pre>", "1. ", "word"]
)
markdown = st.lists(markup | st.text(max_size=4), max_size=30).map("".join)
words = st.lists(st.sampled_from(["the", "build", "fails", "again", "today"]), min_size=1)
sentences = words.map(lambda each: " ".join(each).capitalize() + ".")
not_spoken = st.sampled_from(
    [
        "> {}",
        "> > {}",
        "```\n{}\n```",
        "~~~text\n{}\n~~~",
        "    say({{x: 1}}); {}",
        "<!-- {} -->",
        "<!--\n\n{}\n\n-->",
        "<pre>{}</pre>",
        "<blockquote>\n\n{}\n\n</blockquote>",
    ]
)


@seeded
@given(markdown)
def test_any_text_gives_trimmed_sentences_of_one_line(text):
    for sentence in read_prose(text).sentences:
        assert sentence and sentence == " ".join(sentence.split())


@seeded
@given(markdown)
def test_line_ends_make_no_difference(text):
    text = text.replace("\r", "")
    assert read_prose(text.replace("\n", "\r\n")) == read_prose(text)


@seeded
@given(st.lists(sentences), st.sampled_from([" ", "\n", "\n\n"]))
def test_plain_sentences_come_back_as_they_are(each, gap):
    assert read_prose(gap.join(each)).sentences == tuple(each)


@seeded
@given(st.lists(st.tuples(sentences, not_spoken), min_size=1, max_size=4))
def test_what_is_quoted_or_pasted_is_set_aside(parts):
    prose = read_prose("\n\n".join(f"{own}\n\n{frame.format(OWN)}" for own, frame in parts))
    assert prose.sentences == tuple(own for own, _ in parts)
    assert OWN in " ".join(prose.aside)


@seeded
@given(markdown)
def test_nothing_that_follows_hides_a_paragraph(text):
    assert read_prose(f"{OWN}\n\n{text}").sentences[0] == OWN


@pytest.mark.parametrize("unit", ["[", ">", "a", "word "])
def test_the_end_of_the_longest_comment_is_read(unit):
    filler = unit * ((GITHUB_LIMIT - len(OWN) - 2) // len(unit))
    assert read_prose(f"{filler}\n\n{OWN}").sentences[-1] == OWN
