"""The rules on sentences, quoting and courtesy, in languages other than English."""

import pytest

from comity.analysis.contribution.courtesy import doubt_of
from comity.core.contacts import without_contacts
from comity.core.prose import read_prose
from comity.core.thread import Comment


@pytest.mark.parametrize(
    "sentences",
    [
        ("还是不行。", "能再看看吗？", "Thanks."),
        ("動きません！", "ログを貼ります。"),
        ("为什么?", "我不明白"),
        ("画面に「失敗。」と出ます。",),
    ],
)
def test_a_sentence_ends_without_a_space(sentences):
    assert read_prose("".join(sentences)).sentences == sentences


@pytest.mark.parametrize(
    ("body", "quoted"),
    [
        ("Er hat mich „Trottel“ genannt, bitte prüft das.", "Trottel"),
        ('Me dijo "eres un inútil" en el otro hilo.', "inútil"),
        ("Il m'a traité de « crétin » hier.", "crétin"),
        ('Ele escreveu "cala a boca" ontem.', "boca"),
        ("Он назвал меня «дураком» в соседней ветке.", "дураком"),
        ('他骂我"蠢货"，请处理一下。', "蠢货"),
        ("「消えろ」と言われました。", "消えろ"),
        ('저에게 "꺼져"라고 했습니다.', "꺼져"),
        ("@bo schrieb: Du bist ein Trottel", "Trottel"),
        ("@bo 说：你是蠢货", "蠢货"),
    ],
)
def test_reported_words_are_not_the_authors(body, quoted):
    prose = read_prose(body)
    assert prose.text and quoted not in prose.text


@pytest.mark.parametrize("body", ["Du bist ein „Trottel“.", "你就是个“蠢货”。", "我说：你是蠢货"])
def test_ones_own_words_stay_ones_own(body):
    assert read_prose(body).text == body


def test_a_sentence_with_identifiers_is_no_log():
    body = "设置了这个参数以后 a_b=c/d 还是不行"
    assert read_prose(body).text == body


def test_contact_details_need_no_space_around_them():
    assert (
        without_contacts("电话202-555-0143或 bo@example.com都行")
        == "电话[left out]或 [left out]都行"
    )


@pytest.mark.parametrize(
    ("body", "doubt"),
    [
        ("抱歉，发错了。", "it is a bare apology"),
        ("Perdón, me equivoqué.", "it is a bare apology"),
        ("Sorry，这次是我没有跑测试就合并了代码，以后我会先在本地验证再提交。", None),
        ("Извините, и спасибо за помощь!", None),
        ("Danke für nichts.", "it may be sarcastic"),
    ],
)
def test_courtesy_is_checked(body, doubt):
    assert doubt_of(Comment("1", body)) == doubt
