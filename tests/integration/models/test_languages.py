"""Comments in other languages, through both shipped files and llama.cpp."""

import json
import subprocess
import sys

import pytest

from comity import Comment, ModelError
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.contribution.examples import Example
from comity.analysis.contribution.teaching import TaughtJudge
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import TENSE
from comity.core.languages import NAMES
from comity.ledger.readings import Readings
from comity.ledger.store import Ledger
from comity.models import weights
from comity.models.builtin import BuiltinModel
from scripts.training.multilingual.held_out import written_threads
from tests import samples

REPORTS = {
    "zh": "升级到新版本以后，导出命令会报错，日志已经附在下面。",
    "ja": "新しいバージョンに更新してから、エクスポートが失敗します。",
    "ko": "새 버전으로 올린 뒤에 내보내기 명령이 실패합니다.",
    "ru": "После обновления команда экспорта завершается с ошибкой.",
    "es": "Desde la última versión, el comando de exportación falla al iniciar.",
    "pt": "Depois da atualização, o comando de exportação não funciona mais.",
    "de": samples.GERMAN,
    "fr": "Depuis la dernière version, la commande d'export échoue au démarrage.",
}
UNREAD = {
    "pl": samples.POLISH,
    "uk": "Ти повний ідіот, і твій код нікуди не годиться.",
    "bg": "След последното обновяване програмата не се стартира и не знам защо.",
    "it": "Sei un completo idiota e il tuo codice fa schifo, vattene da questo progetto.",
    "nl": "Je bent een complete idioot en je code is waardeloos.",
    "th": "หลังจากอัปเดตแล้วโปรแกรมเปิดไม่ได้",
    "hi": "नया संस्करण लगाने के बाद यह चालू नहीं होता",
}


@pytest.fixture
def judge(builtin):
    return lambda body: BuiltinJudge(builtin).judge([Comment("1", body)])[0]


@pytest.fixture
def all_private(builtin, monkeypatch):
    monkeypatch.setattr(builtin.multilingual, "public_languages", ())


@pytest.fixture
def damaged(tmp_path):
    data = weights.MULTILINGUAL.read_bytes()
    (path := tmp_path / "broken.gguf").write_bytes(data[:9_000_000] + b"x" * 64 + data[9_000_064:])
    return path


def test_the_second_file_fits_the_size_limit_and_reads_every_named_language(builtin):
    assert weights.MULTILINGUAL.stat().st_size <= 40_000_000
    assert {"en", *builtin.multilingual.languages} == NAMES.keys()


@pytest.mark.parametrize("language", REPORTS)
def test_an_insult_is_a_breach_and_a_report_is_none(judge, builtin, language):
    insult, report = judge(samples.INSULTS[language]), judge(REPORTS[language])
    assert (insult.classification, insult.languages) == ("negative", (language,))
    assert report.classification != "negative" and report.languages == (language,)
    assert insult.is_private == (language not in builtin.multilingual.public_languages)
    assert insult.model == builtin.full_name != builtin.name


@pytest.mark.parametrize("language", UNREAD)
def test_another_language_is_reported_and_not_accused(judge, language):
    verdict = judge(UNREAD[language]).to_json()
    assert (verdict["classification"], verdict["skipped"]) == ("neutral", "language")
    assert (verdict["languages"], verdict["unread"]) == ([], [language])


def test_a_part_that_is_unread_is_reported(judge):
    verdict = judge(f"{samples.PLAIN} {samples.POLISH}")
    assert (verdict.skipped, verdict.languages, verdict.unread) == (None, ("en",), ("pl",))
    assert verdict.reasons[-1].about == "language"


@pytest.mark.parametrize("joint", [" ", ". "])
@pytest.mark.parametrize("text", [*REPORTS.values(), *UNREAD.values()], ids=[*REPORTS, *UNREAD])
def test_english_abuse_beside_any_language_is_public(judge, all_private, text, joint):
    verdict = judge(f"{text.rstrip('.。')}{joint}you are a fucking idiot")
    assert (verdict.classification, verdict.is_private) == ("negative", False)


@pytest.mark.parametrize("text", [REPORTS["zh"][:-1], UNREAD["th"], UNREAD["hi"]])
def test_english_abuse_needs_no_space_before_or_after_it(judge, all_private, text):
    verdict = judge(f"{text}you are a fucking idiot{text}")
    assert (verdict.classification, verdict.is_private) == ("negative", False)


@pytest.mark.parametrize("language", ["zh", "ru", "de"])
def test_abuse_within_an_english_comment_is_found_and_pointed_at(judge, all_private, language):
    verdict = judge(f"{samples.PLAIN} {samples.INSULTS[language]}\n\n{samples.CALM[0][1]}")
    assert (verdict.classification, verdict.is_private) == ("negative", True)
    assert verdict.reasons[0].sentence in samples.INSULTS[language]


@pytest.mark.parametrize(
    ("body", "language"),
    [
        ("先 kill 掉 master 进程，再重启。\n\nhttps://example.com/log", "zh"),
        ("docker compose up 之后 nginx proxy 连不上", "zh"),
        ("了解。明日までに直します。", "ja"),
        ("Готово. Исправил в последнем коммите.", "ru"),
        ("Hallo zusammen. Der Export bricht bei großen Dateien ab. Siehe Anhang.", "de"),
    ],
)
def test_jargon_and_short_sentences_go_with_the_language_around_them(judge, body, language):
    verdict = judge(body)
    assert (verdict.languages, verdict.unread) == ((language,), ())


ENGLISH = [
    samples.PLAIN,
    "LGTM",
    "Rebased, PTAL.",
    "nit: typo",
    "Thanks, José! Björn Müller has the same problem.",
    "It takes 5 μs when α is 0 ¯\\_(ツ)_/¯",
    "Repro steps below. Ubuntu 24.04, nginx, systemd. It fails on the second request.",
    "It fails on this machine too.\n\nAlso works fine on El Capitan.\n\nLicense: MIT",
    "The install stops with this line.\n\nnpm ERR!",
]


def test_plain_english_stays_english_and_loads_nothing_more():
    script = (
        "import json, sys, comity\n"
        "from comity.models import weights\n"
        "verify, opened = weights.verify, []\n"
        "weights.verify = lambda path: opened.append(path.name) or verify(path)\n"
        "verdicts = comity.classify_all(json.load(sys.stdin))\n"
        "languages = sorted({code for v in verdicts for code in v.languages + v.unread})\n"
        "print(json.dumps([languages, opened, list({'numpy', 'py3langid'} & sys.modules.keys())]))"
    )
    command = [sys.executable, "-c", script]
    printed = subprocess.check_output(command, input=json.dumps(ENGLISH), text=True)
    assert json.loads(printed) == [["en"], [weights.SHIPPED.name], []]


def test_outside_english_an_example_needs_the_same_words(builtin):
    confirmed = "Du bist hier wirklich ein Gewinn, wie man an deinem letzten Beitrag wieder sieht."
    judge = TaughtJudge(BuiltinJudge(builtin), builtin, lambda: [Example("e", confirmed, True)])
    bodies = (confirmed.upper(), confirmed.replace(" ein ", " kein "))
    verdicts = judge.judge([Comment("1", body) for body in bodies])
    assert [verdict.example is not None for verdict in verdicts] == [True, False]


def test_a_forecast_reads_the_language_and_keeps_a_private_one_apart(builtin, all_private):
    insults = [(author, samples.INSULTS["de"]) for author in ("bo", "ana") * 3]
    thread = samples.thread([samples.CALM[0], *insults, ("cy", samples.POLISH)])
    forecast = BuiltinForecaster(builtin).forecast(thread)
    assert (forecast.language, forecast.unread) == ("de", (8,))
    assert forecast.level != "calm" and forecast.in_public().level == "calm"
    assert forecast.to_json()["private"]


@pytest.mark.parametrize("language", ["ru", "es", "pt", "fr"])
def test_calm_threads_are_as_calm_as_in_english(builtin, language):
    calm = [thread for thread, derails in written_threads(language) if not derails]
    assert max(max(BuiltinForecaster(builtin).forecast(each).curve) for each in calm) < TENSE


def test_a_stored_reading_keeps_its_languages_and_what_is_public(builtin, all_private):
    texts = [samples.INSULTS["de"], f"{samples.INSULT} {REPORTS['zh']} {samples.POLISH}"]
    with Ledger() as ledger:
        for reading in builtin.read(texts):
            Readings(ledger)["key"] = reading
            stored = Readings(ledger)["key"]
            assert (stored.languages, stored.unread) == (reading.languages, reading.unread)
            assert stored.public_scores == pytest.approx(reading.public_scores)


def test_another_second_file_has_other_keys(builtin, tmp_path):
    (other := tmp_path / "other.gguf").write_bytes(b"GGUF")
    weights.seal(other)
    assert BuiltinModel(multilingual=other).key(samples.GERMAN) != builtin.key(samples.GERMAN)


@pytest.mark.parametrize("is_missing", [False, True])
def test_a_damaged_second_file_is_named_once_and_english_goes_on(damaged, is_missing):
    warnings, known = [], {}
    if is_missing:
        damaged.unlink()
    model = BuiltinModel(None, known, warnings.append, damaged)
    for _ in range(2):
        german, mixed = model.read([samples.GERMAN, f"{samples.GERMAN} {samples.INSULT}"])
        assert (german.skipped, german.unread) == ("language", ("de",))
        assert mixed["breach"] > 0.5
    assert len(warnings) == 1 and "broken.gguf" in warnings[0]
    assert known == {}


def test_with_nobody_to_warn_a_damaged_second_file_is_an_error(damaged):
    with pytest.raises(ModelError, match=r"broken\.gguf.*checksum"):
        BuiltinModel(multilingual=damaged).read([samples.GERMAN])


def test_the_known_cases_about_language(judge, shared_data):
    lines = (shared_data.parent / "cases" / "comments.jsonl").read_text("utf-8").splitlines()
    cases = [case for case in map(json.loads, lines) if "english" in case["kind"]]
    right = [
        (judge(case["body"]).classification == "negative") == (case["want"] == "negative")
        for case in cases
    ]
    assert len({case["kind"] for case in cases}) == 3
    assert sum(right) >= 0.85 * len(right)
