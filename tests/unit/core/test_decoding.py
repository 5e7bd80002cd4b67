import codecs

import pytest

from comity.core.decoding import decode, decode_stream
from comity.core.errors import InputError

WESTERN = "Café crashes — it’s naïve, and costs 5 €.\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_western_text_survives(encoding):
    assert decode(WESTERN.encode(encoding), "f") == WESTERN


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("После обновления программа не запускается, и я не знаю почему.\n", "cp1251"),
        ("更新した後でプログラムが起動しなくなりました。理由は分かりません。\n", "cp932"),
        ("更新以后程序无法启动，我不知道这是什么原因，请大家帮忙看一下。\n", "gbk"),
    ],
)
def test_other_scripts_are_recognised(text, encoding):
    assert decode(text.encode(encoding), "f") == text


def test_a_guess_is_announced_even_late_in_the_file():
    warnings = []
    text = "".join(decode_stream([b"plain\n", b"caf\xe9\n"], "f", warn=warnings.append))
    assert text == "plain\ncafé\n"
    assert warnings == ["f: not UTF-8, so read as cp1252; if that is wrong, give --encoding"]


def test_a_character_split_between_chunks_is_not_taken_for_a_code_page():
    warnings = []
    assert "".join(decode_stream([b"a\xe2\x82", b"\xac"], "f", warn=warnings.append)) == "a€"
    assert not warnings


def test_a_windows_line_in_a_utf8_file_spoils_neither():
    assert decode("été 日本\n".encode() + b"it\x92s\n", "f") == "été 日本\nit’s\n"


def test_a_given_encoding_is_used():
    assert "".join(decode_stream(["żółć".encode("cp1250")], "f", "cp1250")) == "żółć"


@pytest.mark.parametrize("encoding", ["klingon", "zlib"])
def test_an_unknown_encoding_is_named(encoding):
    with pytest.raises(InputError, match=encoding):
        list(decode_stream([b"text"], "f", encoding))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04rest", "save it as CSV"),
        (bytes(range(256)), "binary"),
        (codecs.BOM_UTF16_LE + b"a\x00b", "not valid utf-16"),
    ],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(InputError, match=f"^f: .*{cause}"):
        decode(data, "f")
