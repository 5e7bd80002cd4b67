"""A run's outcome as the step's summary and outputs.

Anyone can read these in a public repository, so they hold no login and no user's words.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator

from comity.analysis.contribution.verdict import Verdict
from comity.bot.outcome import Outcome
from comity.core.thread import Comment
from comity.desk.channels import HOW_TO_SET_UP, NOBODY_IS_TOLD
from comity.github import artifacts
from comity.policy.commands import is_dismissed
from comity.policy.situation import Situation
from comity.report import markdown

_MOST_EFFECTS = 500
_SEVERITY = {"neutral": 0, "positive": 1, "negative": 2}


def summary(outcome: Outcome, *, dry_run: bool) -> str:
    """Markdown, well within GitHub's limit of 1 MiB."""
    lines = ["## Comity", ""]
    if outcome.mode:
        dry = " This was a dry run: nothing was written." if dry_run else ""
        read = "" if outcome.concealed else f" Threads read: {len(outcome.situations)}."
        lines += [f"Mode: **{outcome.mode}**.{read}{dry}", ""]
    if outcome.has_no_channel:
        lines += [f"**{NOBODY_IS_TOLD}** {HOW_TO_SET_UP}", ""]
    notes = [*(f"**Error:** {markdown.text(e)}" for e in outcome.errors)]
    notes += [
        *(f"**Warning:** {markdown.text(w)}" for w in outcome.warnings),
        *map(markdown.text, outcome.remarks),
    ]
    for note in notes[:50]:
        lines += [note, ""]
    verdicts = list(_verdict_rows(outcome))
    if outcome.public:
        # With links to the other comments, a breach's would be the one that is left.
        counts = [(str(n), *row) for row, n in Counter(row[1:] for row in verdicts).items()]
        lines += markdown.table(("Contributions", "Verdict", "Flags"), counts)
    else:
        lines += markdown.table(("Contribution", "Verdict", "Flags"), verdicts)
    lines += markdown.table(
        ("Thread", "Level", "Probability", "Dynamics"), list(_forecast_rows(outcome))
    )
    lines += markdown.table(("Thread", "Effect", "Status"), list(_effect_rows(outcome)))
    return "\n".join(lines) + "\n"


def outputs(outcome: Outcome) -> dict[str, str]:
    """Each is one line. Where a run read several threads, they tell of the gravest finding."""
    verdicts = [
        verdict for situation in outcome.situations for _, verdict in _fresh_verdicts(situation)
    ]
    verdict = max(verdicts, key=lambda each: _SEVERITY[each.classification], default=None)
    forecasts = [(s.forecast, s.level) for s in outcome.situations if s.forecast]
    forecast, level = max(forecasts, key=lambda pair: pair[0].probability, default=(None, None))
    effects = [effect.to_json() for effect, _ in outcome.effects[:_MOST_EFFECTS]]
    brief = [{key: value for key, value in each.items() if key != "body"} for each in effects]
    return {
        "mode": outcome.mode,
        "classification": verdict.classification if verdict else "",
        "flags": ",".join(verdict.flags) if verdict else "",
        "probability": f"{forecast.probability:.3f}" if forecast else "",
        "level": level or "",
        "summary": " ".join(forecast.summary.split()) if forecast else "",
        "effects": json.dumps(brief),
        "state-path": str(outcome.state.resolve()) if outcome.state else "",
        "state-name": artifacts.NAME,
        "state-part": outcome.state_part,
    }


def _fresh_verdicts(situation: Situation) -> Iterator[tuple[Comment, Verdict]]:
    for comment, verdict in situation.judged():
        dismissed = verdict.classification == "negative" and is_dismissed(
            comment, situation.commands
        )
        if comment.id in situation.fresh and not dismissed:
            yield comment, verdict


def _verdict_rows(outcome: Outcome) -> Iterator[tuple[str, ...]]:
    news = [(s.thread.id, *pair) for s in outcome.situations for pair in _fresh_verdicts(s)]
    for thread, comment, verdict in sorted(news, key=lambda n: -_SEVERITY[n[2].classification]):
        flags = "; ".join(f"{flag}, {flag.label}" for flag in verdict.flags)
        yield markdown.link(f"{thread} {comment.id}", comment.url), verdict.classification, flags


def _forecast_rows(outcome: Outcome) -> Iterator[tuple[str, ...]]:
    found = [(s.forecast, s) for s in outcome.situations if s.forecast]
    for forecast, situation in sorted(found, key=lambda pair: -pair[0].probability):
        link = markdown.link(situation.thread.id, situation.thread.url)
        yield (
            link,
            str(situation.level),
            f"{forecast.probability:.2f}",
            markdown.text(forecast.summary),
        )


def _effect_rows(outcome: Outcome) -> Iterator[tuple[str, ...]]:
    for effect, status in outcome.effects:
        about = None if outcome.public else effect.about
        link = markdown.link(effect.thread, about.url if about else None)
        yield link, markdown.text(effect.describe()), status
