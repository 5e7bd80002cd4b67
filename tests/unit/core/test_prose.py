import pytest

from comity.core.contacts import contact_lines
from comity.core.prose import read_prose

OWN = "Please look again."
OTHER = "You are an idiot."


@pytest.mark.parametrize(
    "markdown",
    [
        f"> {OTHER}\n\n{OWN}",
        f"> {OTHER}\n{OWN}",
        f">> {OTHER}\r\n{OWN}",
        f"```\n{OTHER}\n```\n{OWN}",
        f"    {OTHER} {{x = 1;}}\n\n{OWN}",
        f"<!-- {OTHER} -->\n{OWN}",
        f"{OWN} <!-- {OTHER} -->",
        f"<blockquote>\n\n{OTHER}\n\n</blockquote>\n\n{OWN}",
        f"<pre>{OTHER}</pre>\n\n{OWN}",
        f"{OWN}\n\nOn Mon, 3 May 2021 at 10:02, A <a@example.com> wrote:\n\n{OTHER}",
        f"On Mon, 3 May 2021 at 10:02, A <a@example.com>\nwrote:\n> {OTHER}\n\n{OWN}",
        f"{OWN}\n\n-----Original Message-----\n{OTHER}",
        f"10:02:03 up\n10:02:04 {OTHER}\n10:02:05 down\n{OWN}",
        f"\x1b[31m{OTHER}\x1b[0m\n{OWN}",
        f"![{OTHER}](a.png) {OWN}",
    ],
)
def test_what_was_quoted_or_pasted_is_set_aside(markdown):
    prose = read_prose(markdown)
    assert prose.sentences == (OWN,)
    assert OTHER in "\n".join(prose.aside)


@pytest.mark.parametrize(
    "markdown",
    [
        f"# {OTHER}",
        f"- **{OTHER}**",
        f"[{OTHER}](https://example.com)",
        f"<p>{OTHER}</p>",
        f"<details><summary>More</summary>\n\n{OTHER}\n\n</details>",
        f"|{OTHER}|x|",
        f"Use the <code> tag.\n\n{OTHER}",
        f"{'- ' * 30}x\n\n{OTHER}",
        f"{'>' * 100} x\n\n{OTHER}",
        f"On reflection, about what you wrote:\n\n{OTHER}",
        f"{'[' * 9000} {OTHER}",
    ],
)
def test_markup_does_not_hide_the_authors_words(markdown):
    assert OTHER in read_prose(markdown).text


def test_sentences_survive_wrapping_and_abbreviations():
    prose = read_prose("Use a flag, e.g. `--kill`, when it\nhangs. Does that help?\nThanks")
    assert prose.sentences == (
        "Use a flag, e.g. [code], when it hangs.",
        "Does that help?",
        "Thanks",
    )


@pytest.mark.parametrize("line", ["a.b@example.com", "+1 202 555 0143", "12 Quince Hill Road"])
def test_contact_details_are_found_in_code_and_quotes(line):
    assert contact_lines(read_prose(f"```\n{line}\n```")) == [line]
    assert contact_lines(read_prose(f"> {line}")) == [line]


@pytest.mark.parametrize(
    "line",
    [
        "Signed-off-by: A Person <a@example.com>",
        "Author: A Person <a@example.com>",
        "2024-05-01 10:02:03 login by a@example.com from 192.0.2.7",
        "git clone git@github.com:octo/demo.git",
        "npm install left-pad@1.3.0",
    ],
)
def test_trailers_logs_and_package_names_are_no_contact_details(line):
    assert contact_lines(read_prose(f"```\n{line}\n```")) == []
