"""Runs each stage of training once, and keeps its result so that a stopped build resumes."""

from __future__ import annotations

import pickle
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import torch

from scripts.training import refinement, stages
from scripts.training.github import FOLDS, LAST_FOLD, Case, read_cases
from scripts.training.network import Network
from scripts.training.restore import restore
from scripts.training.scores import Scores, score, thread_texts


@dataclass(frozen=True)
class Checkpoints:
    data: Path
    work: Path
    seed: int

    @cached_property
    def cases(self) -> list[Case]:
        return read_cases(self.data / "github")

    @property
    def spared(self) -> list[Case]:
        """The threads that the last stage does not train on."""
        return [case for case in self.cases if case.fold == LAST_FOLD]

    def corpora(self) -> Network:
        return self._trained("corpora", Network, partial(stages.learn_corpora, data=self.data))

    def flags(self) -> Network:
        return self._trained("flags", self.corpora, partial(stages.learn_flags, data=self.data))

    def without(self, fold: int) -> Network:
        """The network that learnt from every thread outside one fold."""
        cases = [case for case in self.cases if case.fold != fold]

        def threads() -> Network:
            learn = partial(stages.learn_threads, data=self.data, cases=cases)
            return self._trained(f"fold{fold}", self.flags, learn)

        return self._trained(f"final{fold}", threads, partial(stages.learn_contrasts, cases=cases))

    def average(self) -> Network:
        """The mean of the folds' weights, which has learnt from every thread."""
        networks = [self.without(fold) for fold in range(FOLDS)]
        states = [network.state_dict() for network in networks]
        mean = {name: torch.stack([state[name] for state in states]).mean(0) for name in states[0]}
        networks[0].load_state_dict(mean)
        return networks[0]

    def unseen(self, fold: int) -> Scores:
        """A fold's threads, scored by the network that never saw them."""
        cases = [case for case in self.cases if case.fold == fold]
        return self.scores(f"final{fold}", partial(self.without, fold), cases)

    def refined(self, start: Path) -> Network:
        """The last stage, from the exported mean of the folds."""
        cases = [case for case in self.cases if case.fold != LAST_FOLD]

        def breadth() -> Network:
            learn = partial(refinement.learn_breadth, data=self.data, cases=cases)
            return self._trained("breadth", lambda: restore(start).network, learn)

        learn = partial(refinement.learn_implied, data=self.data, cases=cases)
        return self._trained("implied", breadth, learn)

    def scores(self, name: str, network: Callable[[], Network], cases: list[Case]) -> Scores:
        path = self.work / f"{name}.scores"
        if not path.exists():
            scores = score(network(), thread_texts(cases))
            _keep(path, lambda draft: draft.write_bytes(pickle.dumps(scores)))
        kept: Scores = pickle.loads(path.read_bytes())
        return kept

    def _trained(
        self,
        name: str,
        start: Callable[[], Network],
        learn: Callable[[Network, random.Random], None],
    ) -> Network:
        path = self.work / f"{name}.pt"
        if path.exists():
            network = Network()
            network.load_state_dict(torch.load(path))
        else:
            network = start()
            learn(network, random.Random(f"{self.seed} {name}"))
            _keep(path, lambda draft: torch.save(network.state_dict(), draft))
        return network


def _keep(path: Path, write: Callable[[Path], object]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".draft")
    write(draft)
    draft.replace(path)
