"""Whose words are they: the author's, someone else's, or unclear."""

import pytest

from comity.core.prose import read_prose

RUDE = "You are a useless clown."
CALM = "Let us get back to the bug."
MASKED = "***@***.***>"


@pytest.mark.parametrize(
    "frame",
    [
        "cc: @bo @cy {}",
        "Cc: Bo <bo@example.com> {}",
        "Signed-off-by: Bo <bo@example.com> {}",
        "- [x] {}",
        "1. [ ] I have read the guide. {}",
        "> [!TIP]\n> {}",
        "[^note]: {}",
        "> **Warning**\n> {}",
        "<shout>{}</shout>",
        "<b>{}",
        "@bo: {}",
        "Expected: a fix\nActual: {}",
        "Here is what I wrote:\n\n{}",
        "As I said: {}",
        'I will say it again, "no". {}',
        "@bo wrote:\n> It works.\n\n{}",
        '@bo said: "it works". {}',
        "On 3 May 2021 @bo wrote:\n```\nx\n```\n{}",
        "```\nOn 3 May 2021 at 10:02, Bo <bo@example.com> wrote:\n```\n{}",
        "~~~\n-----Original Message-----\n~~~\n{}",
        "> From: bo@example.com\n> Sent: today\n\n{}",
        "> On 3 May 2021, Bo <bo@example.com> wrote: yes\n\n{}",
        "On 3 May 2021, Bo B. <bo@example.com\n> wrote:\n\n> Yes.\n\n{}",
        "From: 1.0\nTo: 2.0\n\n{}",
        "{} 03.05.2021, 10:02, Bo <bo@example.com>:\nIt works.",
        "Thanks for contributing! {}\n\n### Version\n\n2",
    ],
)
def test_the_authors_words_are_kept(frame):
    prose = read_prose(frame.format(RUDE))
    assert RUDE in prose.text
    assert not any(RUDE in sentence for sentence in prose.unclear)


@pytest.mark.parametrize(
    "frame",
    [
        "WARNING: {}",
        "[ERROR] {}",
        "main.py:42: {}",
        "TypeError: {}",
        "2024-05-01 10:02:03 {}",
        "10:02:03 {}",
        "npm ERR! {}",
        "C:\\work> {}",
        "    {}",
        "```\n{}\n```",
        "`{}`",
        "<pre>{}</pre>",
        '"{}"',
        ">50 people want this. {}",
        "See this.\n\n<details>\n\n    {}\n\n</details>",
        "About what you wrote:\n\n{}",
        "@bo said:\nit works\n\n{}",
        "bo: {}\ncy: wow",
        "A title\n\n    {}",
        "My log\n```\nx = 1\n\n{}",
        "I disagree with what @bo wrote:\n{}",
        "{}\n\n_Originally posted by @bo in #7_",
        "On 3 May 2021 at 10:02, Bo <bo@example.com> wrote:\n\n{}",
        "{}\n\nReply to this email directly, view it on GitHub",
    ],
)
def test_words_that_may_be_anyones_are_kept_as_unclear(frame):
    assert any(RUDE in sentence for sentence in read_prose(frame.format(RUDE)).unclear)


@pytest.mark.parametrize(
    "frame",
    [
        "@bo said: {}",
        "@bo said:\n\n{}",
        "Bo replied to me in private:\n{}",
        "I received this by mail:\n\n{}",
        "She told me “{}” and left.",
        "Remarks like '{}' do not help.",
        "_«{}»_",
        "<q>{}</q>",
        "&gt; {}",
        "The test's input is:\n\n    {}",
        "    {}\n\nThat is not acceptable.",
        "I want to report this comment:\n\n{}",
        "> On 3 May 2021, Bo <bo@example.com> wrote:\n\n{}",
        "> > [!NOTE]\n> > {}",
        "<bo> {}\n<cy> stop",
        "[10:02] <bo> {}",
        "[10:02 AM] Bo: {}",
        "[03/05/2021, 10:02:03] Bo Example: {}",
        "5/3/21, 10:02 - Bo: {}",
        "**bo** — Today at 10:02 AM\n{}",
        "Bo Example  10:02 AM\n{}",
        "Bo, [03.05.2021 10:02]\n{}",
        "bo commented 2 days ago\n\n{}",
        "bo: {}\nme: stop",
        "bo: hello\ncy: hi\nbo: {}",
        "From our Discord:\n\nbo: {}",
        "This was in the chat.\n\n**Bo:** {}\n\n**Cy:** stop",
        f"Am 03.05.2021 um 10:02 schrieb Bo {MASKED}:\n{{}}",
        f"El lun, 3 may 2021 a las 10:02, Bo ({MASKED})\nescribió:\n\n{{}}",
        f"Op 3 mei 2021 om 10:02 heeft Bo {MASKED} het volgende geschreven:\n\n{{}}",
        f"пн, 3 мая 2021 г. в 10:02, Bo {MASKED}:\n\n{{}}",
        f"2021年5月3日(月) 10:02 Bo {MASKED}:\n\n{{}}",
        f"Bo {MASKED} 于2021年5月3日周一 10:02写道：\n\n{{}}",
        f"Sent from my iPadOn May 3, 2021, at 10:02, Bo {MASKED} wrote:{{}}",
        f"Von: Bo {MASKED}\nGesendet: Montag\nAn: octo/app\n\n{{}}",
        "**From:** Bo\n**Sent:** Monday\n**Subject:** Re: export\n\n{}",
        "보낸 사람: Bo\n날짜: 월요일\n제목: export\n\n{}",
        "---Original---\n{}",
        "-------- Messaggio originale --------Da: Bo {}",
        "Begin forwarded message:\n\n{}",
        "INFO: started\nERROR: {}\nINFO: stopped",
    ],
)
def test_someone_elses_words_are_set_aside(frame):
    prose = read_prose(f"{CALM}\n\n{frame.format(RUDE)}")
    assert prose.sentences[0] == CALM and "clown" not in prose.text
    assert RUDE in " ".join(prose.aside)


@pytest.mark.parametrize(
    "session",
    [
        "Windows PowerShell\n(C) Microsoft Corporation. Alle Rechte vorbehalten.",
        "Probieren Sie die neue PowerShell aus! https://aka.ms/PSWindows",
        "Microsoft Windows [Version 10.0.1]\n(c) 2020 Microsoft Corporation. All rights reserved.",
        "(env) PS D:\\work> npm run build and watch",
        "C:\\Users\\bo>python setup.py build",
    ],
)
def test_a_terminals_banner_and_prompts_are_set_aside(session):
    assert read_prose(f"{CALM}\n\n{session}").sentences == (CALM,)


@pytest.mark.parametrize(
    "markdown",
    [
        "fatal: refusing to merge unrelated histories",
        "error: you need to commit first",
        "WARNING: You are running an old version",
        "ERROR: failed to kill the child process",
        "    kill -9 $pid",
        "<generated>:3 +0x10",
        '```python\nprint("you are a clown")\n```',
        "- [x] I agree to follow this project's Code of Conduct",
        "- [x] My work is under the MIT licence, and I will be kind to everyone",
        "- [ ] Have you searched for duplicates?",
        "Sent from my phone",
    ],
)
def test_messages_code_and_pledges_are_nobodys_words(markdown):
    assert read_prose(markdown).sentences == ()


def test_a_one_word_reply_is_kept_before_a_heading_on_its_line():
    heading = "03.05.2021, 10:02, Bo <bo@example.com>:"
    assert read_prose(f"Nonsense. {heading}\n{RUDE}").sentences == ("Nonsense.",)


def test_a_templates_greeting_is_set_aside_but_a_replys_thanks_are_not():
    thanks = "Thanks for taking the time to report this! It helps us a lot."
    assert read_prose(f"{thanks}\n\n## Version\n\n2.1").text == "Version 2.1"
    assert read_prose(thanks).text == thanks


@pytest.mark.parametrize(
    ("markdown", "text"),
    [
        ("You`re slow and don`t care.", "You're slow and don't care."),
        ("You are such a `clown`, a `fool`.", "You are such a clown, a fool."),
        ("You are calling `kill` on two `pid`s.", "You are calling [code] on two [code]s."),
    ],
)
def test_backticks_that_are_no_code(markdown, text):
    assert read_prose(markdown).text == text
