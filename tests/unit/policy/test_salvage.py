"""A config's mistake never makes Comity readier to act."""

import pytest

from comity.policy.config_file import ConfigError, parse_config


def fallback(text):
    with pytest.raises(ConfigError) as caught:
        parse_config(text.encode())
    return caught.value.fallback


@pytest.mark.parametrize(
    ("text", "tense", "hot", "breach"),
    [
        ("thresholds: {tense: 0.8, breach: 0.9}", 0.8, 0.8, 0.9),
        ("thresholds: {tense: 0.8, hot: 95, breach: 0.9}", 0.8, 0.95, 0.9),
        ("thresholds: {tense: '0,6', hot: 90%}", 0.6, 0.9, 0.5),
        ("thresholds: {tense: 0.8, hot: high}", 0.8, 1, 0.5),
        ("thresholds: {tense: .nan, breach: 1.5}", 1, 1, 1),
        ("thresholds: {tnese: 0.6, breach: 0.2}", 0.6, 0.7, 0.5),
        ("threshold: {tense: 0.6}", 0.6, 0.7, 0.5),
        ("thresholds: 0.8", 1, 1, 1),
    ],
)
def test_no_threshold_falls_below_what_was_written(text, tense, hot, breach):
    found = fallback(text).thresholds
    assert (found.tense, found.hot, found.breach) == (tense, hot, breach)


def test_what_cannot_be_read_is_switched_off_and_the_rest_is_kept():
    config = fallback(
        "thanks: {comment: nevr}\nreminder: false\nignore: {users: [a, [b], {c: d}, e]}\n"
        "labels: {hot: [x], tense: warm}"
    )
    assert (config.thanks.comment, config.thanks.reaction) == ("never", "heart")
    assert not config.reminder.enabled and config.ignore.users == ("a", "e")
    assert config.labels.used == ["warm", "comity:review"]


@pytest.mark.parametrize(
    ("stated", "used"), [("advise", "advise"), ("enforce", "assist"), ("advice", "observe")]
)
def test_a_mistake_never_raises_the_mode(stated, used):
    assert fallback(f"mode: {stated}\nlables: {{}}").mode == used


@pytest.mark.parametrize("label", ["👩\u200d⚖\ufe0f review", "🏴\U000e0067\U000e007f", "a\u00a0b"])
def test_a_label_may_hold_characters_that_do_not_print(label):
    assert parse_config(f"labels: {{hot: {label}}}".encode()).labels.hot == label


def test_a_label_may_not_break_or_reorder_a_line():
    assert fallback('labels: {hot: "a\\nb", tense: "a\\u202eb"}').labels.used == ["comity:review"]
