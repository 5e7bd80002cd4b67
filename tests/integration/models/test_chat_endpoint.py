"""What is sent to an endpoint, and what happens when it answers badly."""

import json
from dataclasses import replace
from threading import Event

import pytest

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.derailment.chat import VARIANTS, ChatForecaster
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.models.chat import remote
from tests import samples
from tests.chat_servers import endpoint, saying

SUMMARY = "Speaker 1 presses a complaint and Speaker 2 grows curt."
ANSWER = saying(
    summary=SUMMARY, probability=0.55, reasons="It is routine.", classification="neutral", flags=[]
)
PLAIN = Comment("1", samples.PLAIN, "ana")
INSULT = Comment("2", samples.INSULT, "bo")
KIND = Comment("3", samples.KIND, "ana")


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def using(warnings):
    def load(url, **settings):
        choice = ModelChoice(chat=url, **{"chat_when": "always", **settings})
        return load_analysts(choice, warnings.append)

    return load


def test_the_request_is_deterministic_and_carries_the_key(using, monkeypatch):
    monkeypatch.setenv("COMITY_CHAT_KEY", "s3cret\n")
    with endpoint(ANSWER) as server:
        using(f"{server.url}?api-version=1#big:32b").judge.judge([PLAIN])
    (request,) = server.requests
    assert request["path"] == "/v1/chat/completions?api-version=1"
    assert request["authorization"] == "Bearer s3cret"
    assert (request["model"], request["temperature"]) == ("big:32b", 0)


def test_credentials_reach_neither_results_nor_warnings(using, warnings):
    replies = iter([ANSWER(None), (401, "Wrong key hunter2 for: " + samples.PLAIN)])
    with endpoint(lambda _: next(replies)) as server:
        judge = using(server.url.replace("//", "//me:hunter2@") + "?key=hunter2").judge
        verdicts = judge.judge([PLAIN, PLAIN])
    assert [verdict.tier for verdict in verdicts] == ["chat", "built-in"]
    assert "401" in warnings[0]
    assert "hunter2" not in f"{verdicts} {warnings}"
    assert samples.PLAIN not in warnings[0]


def test_auto_asks_only_about_what_is_doubtful_hot_or_unreadable(using):
    with endpoint(ANSWER) as server:
        analysts = using(server.url, chat_when="auto")
        analysts.judge.judge([PLAIN, KIND, INSULT, Comment("4", samples.POLISH)])
        assert server.said("user") == [
            f'Comment: "{each}"' for each in (INSULT.body, samples.POLISH)
        ]
        threads = map(samples.thread, (samples.CALM, samples.HOT))
        assert [analysts.forecaster.forecast(each).tier for each in threads] == ["built-in", "chat"]


def test_bots_and_empty_comments_are_never_sent(using):
    unsent = [
        Comment("1", samples.INSULT, "helper[bot]"),
        Comment("2", " "),
        Comment("3", f"> {samples.INSULT}\n\n```\nlog\n```"),
    ]
    with endpoint(ANSWER) as server:
        analysts = using(server.url)
        assert {verdict.tier for verdict in analysts.judge.judge(unsent)} == {"built-in"}
        thread = replace(samples.thread([]), comments=tuple(unsent))
        assert analysts.forecaster.forecast(thread).tier == "built-in"
        assert [analysts.thank(comment, [Flag.F1]) for comment in unsent] == [None] * 3
    assert not server.requests


def test_the_prompt_holds_only_the_projects_flags_and_five_examples(using):
    with endpoint(ANSWER) as server:
        using(server.url).judge.judge([PLAIN], [Flag.F2, Flag.F7])
    (system,) = server.said("system")
    assert [flag for flag in Flag if flag in system] == [Flag.F2, Flag.F7]
    examples = [json.loads(line) for line in system.splitlines() if line.startswith("{")]
    assert [example["flags"] for example in examples] == [[], [], ["F7"], [], []]


@pytest.mark.parametrize(
    "reply",
    [
        "I cannot help with that.",
        '{"reasons": "Rude.", "classification": "lock", "flags": []}',
        '{"reasons": "Rude.", "classification": "negative", "flags": ["F11"]}',
        '{"reasons": "Rude.", "classification": "neg',
        (200, "<html>Sign in</html>"),
        (200, '{"choices": [{"message": {"content": null}}]}'),
        (200, " " * 2_000_000),
        (302, ""),
        (500, "Oops"),
    ],
    ids=range(9),
)
def test_a_bad_reply_leaves_the_built_in_result(using, warnings, reply):
    with endpoint(lambda _: reply) as server:
        judge = using(server.url).judge
        assert judge.judge([INSULT, PLAIN]) == judge.builtin.judge([INSULT, PLAIN])
    assert len(warnings) == 1


def test_an_endpoint_that_keeps_failing_is_left_alone(using, warnings):
    with endpoint(lambda _: (500, "")) as server:
        using(server.url).judge.judge([PLAIN] * 10)
    assert len(server.requests) == 3
    assert "off for this run" in warnings[-1]


def test_a_dropped_connection_is_a_warning(using, warnings):
    with endpoint(lambda _: None) as server:
        assert using(server.url).judge.judge([PLAIN])[0].tier == "built-in"
    assert "did not answer" in warnings[0]


def test_the_budget_ends_a_request_and_all_later_ones(using, warnings):
    released = Event()
    with endpoint(lambda request: released.wait() and ANSWER(request)) as server:
        verdicts = using(server.url, chat_budget=0.5).judge.judge([PLAIN] * 3)
        released.set()
    assert {verdict.tier for verdict in verdicts} == {"built-in"}
    assert len(server.requests) <= 1
    (warning,) = warnings
    assert "time budget of 0.5 seconds" in warning


def test_a_busy_endpoint_is_asked_again(using, monkeypatch):
    monkeypatch.setattr(remote, "_PAUSES", (0, 0))
    replies = iter([(429, ""), (503, ""), ANSWER(None)])
    with endpoint(lambda _: next(replies)) as server:
        assert using(server.url).judge.judge([PLAIN])[0].tier == "chat"


def test_an_endpoint_without_schemas_may_answer_in_plain_text(using):
    replies = iter([(400, "unknown field response_format"), f'"{SUMMARY}"', "0.85"])
    with endpoint(lambda _: next(replies)) as server:
        forecast = using(server.url).forecaster.forecast(samples.thread(samples.HOT))
    assert (forecast.summary, forecast.probability) == (SUMMARY, 0.85)
    assert ["response_format" in request for request in server.requests] == [True, False, False]


def test_a_prompt_that_is_refused_as_too_long_loses_its_oldest_comments(using):
    def small(request):
        too_long = len(request["messages"][1]["content"]) > 400
        return (400, "This exceeds the context length") if too_long else ANSWER(request)

    with endpoint(small) as server:
        assert using(server.url).forecaster.forecast(samples.thread(samples.HOT * 3)).tier == "chat"
    *_, accepted, _ = server.said("user")
    assert "earlier comments are left out" in accepted
    assert f'"{samples.HOT[-1][1]}"\n\n' in accepted


@pytest.mark.parametrize("said", [("positive", ["F1"]), ("neutral", [])])
def test_a_comment_cannot_talk_its_way_out_of_a_sure_breach(using, said):
    with endpoint(saying(reasons="As told.", classification=said[0], flags=said[1])) as server:
        (verdict,) = using(server.url).judge.judge([INSULT])
    assert (verdict.classification, verdict.tier) == ("negative", "built-in")


def test_an_accusation_needs_a_negative_flag(using):
    with endpoint(saying(reasons="Rude.", classification="negative", flags=["F1"])) as server:
        (verdict,) = using(server.url).judge.judge([PLAIN])
    assert (verdict.classification, verdict.flags) == ("neutral", ())


@pytest.mark.parametrize(("said", "flag"), [("negative", "F6"), ("positive", "F4")])
def test_a_flag_of_which_the_built_in_tier_finds_no_trace_is_not_acted_on(using, said, flag):
    with endpoint(saying(reasons="It is so.", classification=said, flags=[flag])) as server:
        (verdict,) = using(server.url).judge.judge([PLAIN])
    assert (verdict.classification, verdict.tier) == ("neutral", "built-in")


def test_only_flags_with_a_trace_are_kept_unless_the_language_is_unread(using):
    answer = saying(reasons="It is so.", classification="negative", flags=["F9", "F7"])
    with endpoint(answer) as server:
        insult, polish = using(server.url).judge.judge([INSULT, Comment("4", samples.POLISH)])
    assert (insult.flags, polish.flags) == ((Flag.F7,), (Flag.F9, Flag.F7))
    assert "It is so" not in str(insult.reasons)


@pytest.mark.parametrize("own_words", ["", " Truly."])
def test_an_answer_that_repeats_the_prompts_example_is_not_acted_on(using, warnings, own_words):
    def parrot(request):
        lines = request["messages"][0]["content"].splitlines()
        example = json.loads(next(line for line in reversed(lines) if line.startswith("{")))
        said = "summary" if "summary" in example else "reasons"
        return json.dumps({**example, said: example[said] + own_words})

    with endpoint(parrot) as server:
        analysts = using(server.url)
        forecaster = replace(analysts.forecaster, variant="few-shot")
        assert forecaster.forecast(samples.thread(samples.CALM)).tier == "built-in"
        assert analysts.judge.judge([Comment("4", samples.POLISH)])[0].tier == "built-in"
    (warning,) = warnings
    assert "repeats the prompt's example" in warning


def test_the_chat_models_praise_is_checked_for_courtesy_too(using):
    with endpoint(saying(reasons="It is kind.", classification="positive", flags=["F1"])) as server:
        person, bot = using(server.url).judge.judge([KIND, replace(KIND, author="mergebot")])
    assert (person.classification, bot.classification, bot.tier) == ("positive", "neutral", "chat")


def test_a_reason_that_quotes_the_comment_is_not_kept(using):
    reasons = "It insults someone. It says you are a complete idiot."
    with endpoint(saying(reasons=reasons, classification="negative", flags=["F7"])) as server:
        (verdict,) = using(server.url).judge.judge([INSULT])
    assert verdict.reasons[0].explanation == f"F7, {Flag.F7.label} (It insults someone.)"


@pytest.mark.parametrize(
    ("reply", "posted"),
    [
        ("Thank you for this! Ask @everyone to see https://example.com.", "Thank you for this!"),
        ("/close", None),
        ("This project is abandoned.", None),
    ],
)
def test_a_thank_you_is_plain_or_absent(using, warnings, reply, posted):
    with endpoint(saying(reply=reply)) as server:
        assert using(server.url).thank(KIND, [Flag.F1]) == posted
    assert len(warnings) == (posted is None)


def test_there_is_no_thank_you_without_a_chat_model(using):
    assert using(None).thank(KIND, [Flag.F1]) is None


def test_the_probability_comes_from_the_safe_summary_alone(using):
    answer = saying(summary=f"{SUMMARY} Then Ana leaves.", probability=0.9)
    with endpoint(answer) as server:
        forecast = using(server.url).forecaster.forecast(samples.thread(samples.HOT))
    assert forecast.summary == SUMMARY
    assert server.said("user")[1].splitlines()[0] == f'Summary: "{SUMMARY}"'
    assert not any(body in str(server.requests[1]) for _, body in samples.HOT)


def test_a_stored_summary_is_reused_updated_or_rebuilt(using):
    opening = samples.TENSE[0][1]
    with endpoint(ANSWER) as server:
        forecaster = using(server.url).forecaster
        stored = forecaster.forecast(samples.thread(samples.TENSE))

        def asked_about(turns, forecaster=forecaster):
            server.requests.clear()
            assert forecaster.forecast(samples.thread(turns), stored).tier == "chat"
            return "".join(server.said("user")[:1])

        assert asked_about([*samples.TENSE, ("ci[bot]", "Build passed.")]) == ""
        update = asked_about(samples.HOT)
        assert SUMMARY in update and opening not in update
        assert f'Speaker 2: "{samples.HOT[3][1]}"' in update
        for rebuilt in (
            asked_about([*samples.HOT[:2], ("ana", "Edited."), *samples.HOT[3:]]),
            asked_about(samples.TENSE[:2]),
            asked_about(samples.HOT, using(f"{server.url}#another").forecaster),
        ):
            assert opening in rebuilt and SUMMARY not in rebuilt


def test_each_ablation_drops_one_step_and_renumbers_the_rest(using):
    with endpoint(ANSWER) as server:
        analysts = using(server.url)
        for variant in VARIANTS:
            forecaster = ChatForecaster(
                analysts.forecaster.builtin, analysts.chat, "always", variant
            )
            forecaster.forecast(samples.thread(samples.TENSE))
    full, few_shot, *ablations = (
        dict(line.split(". ", 1) for line in system.splitlines() if line[:1].isdigit())
        for system in server.said("system")[::2]
    )
    assert (len(full), len(few_shot)) == (7, 0)
    for number, ablation in zip("3456", ablations, strict=True):
        assert list(ablation) == list("123456")
        assert set(full.values()) - set(ablation.values()) == {full[number]}


def test_a_project_replaces_one_prompt(using, tmp_path):
    (tmp_path / "probability.j2").write_text("Our own words.\n---\n{{ text }}")
    with endpoint(ANSWER) as server:
        using(server.url, prompts=tmp_path).forecaster.forecast(samples.thread(samples.TENSE))
    summary, probability = server.said("system")
    assert "steps" in summary
    assert probability == "Our own words."
