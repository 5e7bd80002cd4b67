import pytest

from comity.core.accounts import may_be_bot
from comity.core.thread import Comment


@pytest.mark.parametrize("login", ["k8s-ci-robot", "Codecov-Commenter", "bors", "stale[bot]"])
def test_a_well_known_bot_is_one_in_any_project(login):
    assert Comment("1", "", login, association="NONE").by_bot


@pytest.mark.parametrize("login", ["acme-bot", "bot-acme", "acme-ci", "AcmeBot", "acme-robot2"])
def test_a_name_makes_a_bot_only_of_an_account_that_is_no_outsider(login):
    assert Comment("1", "", login, association="MEMBER").by_bot and Comment("1", "", login).by_bot
    for association in ("NONE", "FIRST_TIMER", "CONTRIBUTOR"):
        assert not Comment("1", "", login, association=association).by_bot
    assert may_be_bot(login)


@pytest.mark.parametrize("login", ["talbot", "abbot", "j-cabot", "botond", "ricci", "bottle-cap"])
def test_people_are_not_taken_for_bots(login):
    assert not Comment("1", "", login, association="MEMBER").by_bot and not may_be_bot(login)
