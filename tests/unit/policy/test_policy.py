"""The plan as a pure function. The properties are seeded, so every run tries the same cases."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast
from comity.core.flags import Flag
from comity.core.thread import Comment, Thread
from comity.models.reading import Reading
from comity.policy import effects
from comity.policy.commands import Command
from comity.policy.config import Config
from comity.policy.history import Change, History, Step
from comity.policy.markers import notes_in
from comity.policy.planning import plan
from comity.policy.situation import Situation
from comity.policy.thanks import deserving

START = datetime(2026, 1, 1, tzinfo=UTC)
NOW = START + timedelta(days=1)
FLAGS = {"negative": (Flag.F7,), "positive": (Flag.F1,), "neutral": ()}
SEEDED = settings(derandomize=True, max_examples=300, deadline=None)


def situation_of(findings, probability=0.0, config=None, **thread):
    """`findings` holds a (classification, breach score, tier, skipped) for each comment."""
    comments = tuple(
        Comment(str(n), "words", f"user-{n % 3}", START + timedelta(minutes=n))
        for n in range(len(findings))
    )
    scores = {"positive": 1.0}
    verdicts = {
        comment.id: Verdict(
            comment.id, name, FLAGS[name], (), (), scores | {"breach": score}, "m", tier, skipped
        )
        for comment, (name, score, tier, skipped) in zip(comments, findings, strict=True)
    }
    return Situation(
        Config.model_validate(config or {}),
        Thread("o/r#1", "Title", comments, **thread),
        NOW,
        verdicts,
        Forecast("o/r#1", probability, "Summary.", (probability,) * len(comments), "m"),
        fresh=frozenset(verdicts),
        readings=dict.fromkeys(verdicts, Reading({"friction": 0.9})),
    )


@st.composite
def situations(draw):
    finding = st.tuples(
        st.sampled_from(list(FLAGS)),
        st.sampled_from([0.1, 0.6, 0.95]),
        st.sampled_from(["built-in", "chat"]),
        st.sampled_from([None, None, None, "language"]),
    )
    config = {
        "mode": draw(st.sampled_from(["advise", "assist", "enforce"])),
        "enforce": {"lock-after": draw(st.integers(0, 2))},
        "thanks": {"comment": draw(st.sampled_from(["newcomers", "everyone", "never"]))},
    }
    situation = situation_of(
        draw(st.lists(finding, min_size=1, max_size=6)),
        draw(st.sampled_from([0.1, 0.5, 0.9])),
        config,
        labels=tuple(
            draw(st.lists(st.sampled_from(list(dict(Config().labels).values())), unique=True))
        ),
        locked=draw(st.booleans()),
    )
    fresh = draw(st.frozensets(st.sampled_from(sorted(situation.fresh))))
    return replace(situation, fresh=fresh, newcomers=frozenset({"user-0", "user-1"}))


def after(situation, done, planned=()):
    """The situation once these effects have been carried out and recorded."""
    thread, changes = situation.thread, list(situation.history.changes)
    comments = {comment.id: comment for comment in thread.comments}
    for effect in done:
        if isinstance(effect, effects.Label | effects.Unlabel):
            thread = replace(thread, labels=tuple(sorted({*thread.labels} ^ {effect.label})))
            changes.append(Change(effect.subject, effect.name == "label", True, NOW))
        elif isinstance(effect, effects.Lock):
            thread = replace(thread, locked=True)
            changes.append(Change(effect.subject, True, True, NOW))
        elif isinstance(effect, effects.Post):
            comments[key] = Comment(key := f"note-{len(comments)}", effect.body, "comity[bot]", NOW)
        elif isinstance(effect, effects.Hide):
            comments[effect.comment.id] = replace(comments[effect.comment.id], removed=True)
    steps = [
        Step(
            effect.name,
            effect.subject,
            effect.about.id if effect.about else "",
            status,
            NOW,
            getattr(effect, "level", None) or "calm",
        )
        for status, group in (("planned", planned), ("done", done))
        for effect in group
    ]
    return replace(
        situation,
        thread=replace(thread, comments=tuple(comments.values())),
        history=History((*situation.history.steps, *steps), tuple(changes)),
        notes=notes_in(comments.values(), "comity[bot]".__eq__),
    )


def printed(planned):
    return [effect.to_json() for effect in planned]


@SEEDED
@given(situations())
def test_a_plan_that_was_carried_out_leaves_nothing_to_do(situation):
    assert plan(after(situation, plan(situation))) == []


@SEEDED
@given(situations(), st.integers(0, 6))
def test_a_plan_that_was_cut_off_is_finished_with_nothing_repeated(situation, cut):
    whole = plan(situation)
    assert printed(plan(after(situation, whole[:cut], whole))) == printed(whole[cut:])


@SEEDED
@given(situations())
def test_lost_state_never_posts_twice(situation):
    done = after(situation, plan(situation))
    again = plan(replace(done, history=History(changes=done.history.changes)))
    assert {effect.name for effect in again} <= {"react", "alert"}


@SEEDED
@given(situations())
def test_restraint(situation):
    assert plan(replace(situation, config=situation.config.in_mode("observe"))) == []
    for effect in plan(situation):
        assert situation.config.mode != "advise" or effect.name == "alert"
        if effect.about:
            assert effect.about.id in situation.fresh
            assert not situation.verdicts[effect.about.id].skipped
        if effect.name in ("hide", "lock"):
            assert situation.config.mode == "enforce"
        if effect.name == "hide":
            assert situation.verdicts[effect.about.id].scores["breach"] >= 0.9
        assert "user-" not in str(effect.to_json())


@pytest.mark.parametrize(
    ("score", "names"), [(0.2, ["label", "alert"]), (0.95, ["hide", "label", "lock", "alert"])]
)
def test_the_chat_tier_alone_cannot_hide_or_lock(score, names):
    config = {"mode": "enforce", "enforce": {"lock-after": 1}}
    situation = situation_of([("negative", score, "chat", None)], config=config)
    assert [effect.name for effect in plan(situation)] == names


@pytest.mark.parametrize(("reading", "is_thanked"), [({"F1": 0.9}, True), ({"F1": 0.3}, False)])
def test_a_verdict_from_the_ledger_takes_its_flags_sureness_from_the_reading(reading, is_thanked):
    situation = situation_of([("positive", 0.0, "builtin", None)])
    situation = replace(situation, readings={"0": Reading(reading)})
    assert any(deserving(situation)) == is_thanked


def test_a_new_spell_within_a_day_is_labelled_and_not_alerted():
    hot = situation_of([("neutral", 0, "built-in", None)], 0.9)
    calm = replace(after(hot, plan(hot)), forecast=replace(hot.forecast, probability=0.1))
    again = replace(after(calm, plan(calm)), forecast=hot.forecast)
    assert [effect.name for effect in plan(again)] == ["label"]


@pytest.mark.parametrize(("before", "names"), [("calm", ["label", "alert"]), ("hot", [])])
def test_a_dismissal_silences_only_what_the_chat_tier_had_said(before, names):
    situation = situation_of([("neutral", 0, "built-in", None)] * 3)
    situation = replace(
        situation,
        forecast=replace(situation.forecast, probability=0.9, tier="chat"),
        commands=(Command("dismiss", "1", {"0": ""}),),
        chat_levels={1: before},
        fresh=frozenset("2"),
    )
    assert [effect.name for effect in plan(situation)] == names


def test_a_breach_is_reported_in_a_replay_that_has_no_dates():
    situation = situation_of([("negative", 0.95, "built-in", None)])
    undated = replace(situation, now=datetime.min.replace(tzinfo=UTC))
    assert [effect.name for effect in plan(undated)] == ["label", "alert"]
