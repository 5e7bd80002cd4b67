"""Delivers a thread's alerts: to its case, and in few messages on the other channels."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import takewhile

from comity.bot.desk.clerk import Clerk
from comity.bot.outcome import Outcome
from comity.core.errors import ComityError
from comity.core.thread import Comment
from comity.desk import grouping
from comity.desk.notice import Channel, Notice, notice_of
from comity.ledger.records import HeldFinding, MessageRecord
from comity.ledger.store import Ledger
from comity.policy import breaches, pile_on, reminder
from comity.policy.commands import changed_at
from comity.policy.effects import Alert, Effect, PileOnAlert
from comity.policy.episode import RANK, episode_of
from comity.policy.history import Status
from comity.policy.situation import Situation


@dataclass(frozen=True)
class Alerter:
    ledger: Ledger
    outcome: Outcome
    channels: Sequence[Channel] = ()
    """All but the desk."""
    clerk: Clerk | None = None

    @property
    def reaches_anyone(self) -> bool:
        return bool(self.channels or self.clerk)

    def alert(
        self,
        situation: Situation,
        alerts: Sequence[Alert],
        done: Sequence[Effect],
        after: Sequence[Effect],
    ) -> list[Status]:
        """One delivery is enough: to send it again would repeat it in the channels that work."""
        is_filed = self.clerk is not None and self.clerk.file(situation, alerts, done, after)
        if not self.reaches_anyone:
            return ["skipped"] * len(alerts)
        thread, messages = situation.thread, situation.config.messages
        told = []
        if self.channels and alerts:
            case = self.clerk.link(thread.id) if self.clerk else ""
            told = self._message(
                situation, alerts, lambda each: notice_of(each, thread, done, messages, after, case)
            )
        return ["done" if is_filed or alert in told else "failed" for alert in alerts]

    def hold_again(self, situation: Situation, since: datetime) -> None:
        """For a sweep whose ledger could not keep what events held back after `since`."""
        for_levels = RANK[episode_of(situation).handled]
        for sent, breach in enumerate(_recent_breaches(situation), for_levels):
            is_handled = breach.comment.id in situation.history.settled
            was_held = is_handled and sent >= _at_once(situation, breach.comment)
            if was_held and not breach.predates(since) and not breach.verdict.is_grave:
                alert = Alert(situation.thread.id, None, None, breach.comment, breach.verdict)
                self.ledger.note(_held(alert, situation))

    def send_held(self) -> None:
        """One message for each thread that has findings held back, and may still cost one."""
        threads = dict.fromkeys(
            each.thread for each in self.ledger.current(HeldFinding, sent=False)
        )
        for thread in threads:
            if self._sent(thread) < grouping.MOST or not self._has_listed(thread):
                held, case = self._waiting(thread), self.clerk.link(thread) if self.clerk else ""
                url = case or (held[0].url or "").partition("#")[0]
                is_last = self._sent(thread) + 1 >= grouping.MOST
                self._send(thread, grouping.summary(thread, held, url, is_last=is_last), held)

    def tell(self, notice: Notice, about: str = "") -> bool:
        """Whether any channel took it."""
        is_delivered = False
        for channel in self.channels:
            try:
                channel.send(notice)
                is_delivered = True
            except ComityError as error:
                where = f" about {about}" if about and not self.outcome.concealed else ""
                self.outcome.error(f"An alert{where} was not delivered: {error}")
        return is_delivered

    def _message(
        self, situation: Situation, alerts: Sequence[Alert], worded: Callable[[Alert], Notice]
    ) -> list[Alert]:
        """Those that were sent, or are held for a later message."""
        thread, told = situation.thread, []
        urgent = [alert for alert in alerts if _is_urgent(alert, situation)]
        for alert in urgent:
            if self._send(thread.id, worded(alert)):
                told.append(alert)
        others = [alert for alert in alerts if alert not in urgent]
        if not others:
            return told
        first, *rest = sorted(others, key=lambda alert: not isinstance(alert, PileOnAlert))
        sent = max(self._sent(thread.id), _presumed_sent(situation, alerts))
        at_once = _at_once(situation, first.comment)
        if sent >= (grouping.MOST if isinstance(first, PileOnAlert) else at_once):
            self.ledger.note(*(_held(alert, situation) for alert in others))
            return [*told, *others]
        waiting = self._waiting(thread.id)
        notice = grouping.grouped(
            worded(first),
            [*waiting, *(_held(alert, situation) for alert in rest)],
            is_last=sent + 1 >= at_once,
        )
        return [*told, *others] if self._send(thread.id, notice, waiting) else told

    def _send(self, thread: str, notice: Notice, held: Sequence[HeldFinding] = ()) -> bool:
        if is_delivered := self.tell(notice, thread):
            self.ledger.add(MessageRecord(thread=thread, subject=notice.key))
            self.ledger.note(*(each.revised(sent=True) for each in held))
        return is_delivered

    def _sent(self, thread: str) -> int:
        since = datetime.now(UTC) - grouping.PERIOD
        return sum(each.at >= since for each in self.ledger.current(MessageRecord, thread))

    def _has_listed(self, thread: str) -> bool:
        """Threats, and runs that could not count, must not use up the one message that lists."""
        since = datetime.now(UTC) - grouping.PERIOD
        return any(each.at >= since for each in self.ledger.current(HeldFinding, thread, sent=True))

    def _waiting(self, thread: str) -> list[HeldFinding]:
        return sorted(self.ledger.current(HeldFinding, thread, sent=False), key=lambda h: h.at)


def _at_once(situation: Situation, comment: Comment | None) -> int:
    """Where strangers gather, one message is kept for the pile-on, so two are left for lists."""
    at = (comment and changed_at(comment)) or situation.now
    return grouping.AT_ONCE - pile_on.is_gathering(situation.thread, at)


def _is_urgent(alert: Alert, situation: Situation) -> bool:
    if alert.verdict:
        return alert.verdict.is_grave
    return not isinstance(alert, PileOnAlert) and reminder.holds_a_threat(situation)


def _recent_breaches(situation: Situation) -> list[breaches.Breach]:
    since = situation.now - grouping.PERIOD
    return [b for b in breaches.standing(situation) if (changed_at(b.comment) or since) > since]


def _presumed_sent(situation: Situation, alerts: Sequence[Alert]) -> int:
    """Records can be lost or late, so each earlier breach of the day counts as a message."""
    now_told = {alert.comment.id for alert in alerts if alert.verdict and alert.comment}
    earlier = takewhile(lambda b: b.comment.id not in now_told, _recent_breaches(situation))
    return min(grouping.AT_ONCE, len(list(earlier)) + RANK[episode_of(situation).handled])


def _held(alert: Alert, situation: Situation) -> HeldFinding:
    comment = alert.comment if alert.verdict else None
    return HeldFinding(
        thread=alert.thread,
        comment=comment.id if comment else "",
        subject=alert.finding,
        flags=alert.verdict.flags if alert.verdict else (),
        url=comment.url if comment else situation.thread.url,
    )
