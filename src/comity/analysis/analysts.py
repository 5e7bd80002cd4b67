"""Puts the tiers together, so that no caller knows which one spoke."""

from __future__ import annotations

from collections.abc import Callable, Collection, MutableMapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.contribution.examples import Example, read_examples
from comity.analysis.contribution.teaching import TaughtJudge
from comity.analysis.contribution.verdict import Judge
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import Forecaster
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.models.builtin import BuiltinModel
from comity.models.chat import ChatWhen as ChatWhen
from comity.models.reading import Reading

if TYPE_CHECKING:
    from comity.models.chat.session import Chat


@dataclass(frozen=True)
class ModelChoice:
    """Which models speak, and when."""

    model: Path | None = None
    """Replaces the built-in weights."""
    chat: str | None = None
    """A GGUF file, a hub reference or an OpenAI-compatible URL. It turns on the chat tier."""
    chat_when: ChatWhen = "auto"
    chat_budget: float = 300.0
    """Seconds that the chat tier may take in all."""
    prompts: Path | None = None
    """A folder whose prompts replace Comity's own."""
    examples: Path | None = None
    """A file of the project's decisions, which verdicts on nearly the same words follow."""
    chat_trust: bool = False
    """The chat model need not pass its exam."""
    chat_explains_all: bool = True
    """Otherwise it gives reasons only for a breach, which is faster."""


@dataclass(frozen=True)
class Analysts:
    builtin: BuiltinModel
    judge: Judge
    forecaster: Forecaster
    chat: Chat | None = None

    @classmethod
    def without_chat(cls, builtin: BuiltinModel) -> Analysts:
        return cls(builtin, BuiltinJudge(builtin), BuiltinForecaster(builtin))

    def taught(
        self,
        examples: Callable[[], Sequence[Example]],
        more_dismissed: Callable[[], Sequence[Example]] = tuple,
    ) -> Analysts:
        return replace(self, judge=TaughtJudge(self.judge, self.builtin, examples, more_dismissed))

    def thank(self, comment: Comment, flags: Collection[Flag]) -> str | None:
        """A generated thank-you that is safe to post, or None without a chat model that answers."""
        if self.chat is None:
            return None
        from comity.analysis.contribution.chat_thanks import write_thanks

        return write_thanks(self.chat, comment, flags)


def load_analysts(
    choice: ModelChoice,
    warn: Callable[[str], None],
    readings: MutableMapping[str, Reading] | None = None,
) -> Analysts:
    """No model is loaded until it is asked. `warn` hears when one that can be spared fails."""
    examples = read_examples(choice.examples) if choice.examples else ()
    analysts = _tiers(choice, warn, BuiltinModel(choice.model, readings, warn))
    return analysts.taught(lambda: examples) if examples else analysts


def _tiers(choice: ModelChoice, warn: Callable[[str], None], builtin: BuiltinModel) -> Analysts:
    alone = Analysts.without_chat(builtin)
    if not choice.chat:
        return alone

    from comity.analysis.contribution.chat import ChatJudge
    from comity.analysis.derailment.chat import ChatForecaster
    from comity.models.chat.session import Chat

    def fall_back(failure: str) -> None:
        warn(f"{failure} The built-in result stands.")

    chat = Chat(choice.chat, choice.chat_budget, fall_back, choice.prompts)
    chat.check()
    return Analysts(
        builtin,
        ChatJudge(
            alone.judge, chat, choice.chat_when, "all" if choice.chat_explains_all else "breaches"
        ),
        ChatForecaster(alone.forecaster, chat, choice.chat_when),
        chat,
    )
