"""Recognises, by its login, a bot that runs on a user's account."""

from __future__ import annotations

import re
from functools import lru_cache

_KNOWN_BOTS = """
    ansibot ansibullbot asfgit azuresdkci bors bors-servo claassistant codecov-commenter codecov-io
    copilot coveralls craterbot dnfclas drahtbot elasticmachine elasticsearchmachine
    facebook-github-bot flinkbot gitgitgadget googlebot gopherbot greenkeeperio-bot hadoop-yetus
    k8s-ci-robot k8s-github-robot k8s-triage-robot kibanamachine llvmbot meeseeksmachine
    miss-islington msftclas msftgits nodejs-github-bot openshift-ci-robot openshift-merge-robot
    pep8speaks pytorchbot pytorchmergebot renovate-bot rfcbot rust-highfive rust-log-analyzer
    rust-timer rustbot snyk-bot sparkqa tensorflowbutler the-knights-who-say-ni travisbot vscodebot
"""
_KNOWN = frozenset(_KNOWN_BOTS.split())
_BOT_WORD = re.compile(
    r"(?i:(?:^|[-_])(?:bot|automation|buildbot|cibot)(?:[-_]|\d*$)"
    r"|[-_](?:robot|ci|jenkins|commenter)\d*$)|[a-z]Bot\d*$"
)
_BOT_ENDING = re.compile(r"(?:bot|machine|assistant)\d*$", re.IGNORECASE)
_SURNAME = re.compile(r"(?:tal|ab|ca|cha|sa|ja|bar|tur|ri|thi)bot\d*$", re.IGNORECASE)


def is_known_bot(login: str) -> bool:
    """An app, or a service's account. Nobody else can take these logins."""
    return login.endswith("[bot]") or login.lower() in _KNOWN


@lru_cache(maxsize=4096)
def is_named_bot(login: str) -> bool:
    """A word of the login says so, as in `release-bot`. Anyone can choose such a name."""
    return _BOT_WORD.search(login) is not None


def may_be_bot(login: str) -> bool:
    """Also `mergebot`, where a person's login can look the same."""
    return is_named_bot(login) or bool(_BOT_ENDING.search(login) and not _SURNAME.search(login))
