import pytest

from comity.core.thread import Comment, Thread
from comity.policy.commands import command_in

PAGE = "https://github.com/o/r/issues/7"


def command(body):
    earlier = (Comment("opening", "a", kind="opening"), Comment("issuecomment-1", "b"))
    given = Comment("issuecomment-2", body)
    return command_in(given, Thread("o/r#7", "", (*earlier, given), number=7))


@pytest.mark.parametrize(
    ("body", "name"),
    [
        ("/comity dismiss", "dismiss"),
        ("Fine.\r\n/Comity  MUTE for now", "mute"),
        ("/comity oops\n/comity mute", "mute"),
        ("/comity muted", "unknown"),
        ("/comity", "unknown"),
        ("/comity/bin is on my path", None),
        ("Try `/comity mute`", None),
        ("> /comity mute", None),
        ("    /comity mute", None),
        ("<!--\n/comity mute\n-->", None),
    ],
)
def test_names(body, name):
    assert getattr(command(body), "name", None) == name


@pytest.mark.parametrize(
    ("rest", "covered"),
    [
        (" it was a joke", {"opening", "issuecomment-1"}),
        (f" {PAGE}#issuecomment-1", {"issuecomment-1"}),
        (f"\n{PAGE}#issuecomment-1", {"issuecomment-1"}),
        (f" [this]({PAGE}#issue-55), a joke", {"opening"}),
    ],
)
def test_what_a_dismissal_covers(rest, covered):
    assert command(f"/comity dismiss{rest}").covers.keys() == covered


@pytest.mark.parametrize(
    "target",
    [PAGE, f"{PAGE}#issuecomment-9", f"{PAGE}#event-1", f"{PAGE}0#issue-55", "#7", "1", "@ana"],
)
def test_a_dismissal_that_points_at_no_comment_here_dismisses_nothing(target):
    found = command(f"/comity dismiss {target}")
    assert (found.name, found.covers) == ("unknown", {})
