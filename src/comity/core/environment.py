"""Every environment variable that Comity reads."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields


@dataclass(frozen=True, repr=False, eq=False)
class Environment:
    """Each value is stripped, and empty when unset. It has no repr, because it holds secrets."""

    # GitHub and its runner.
    GITHUB_TOKEN: str = ""
    GH_TOKEN: str = ""
    GITHUB_API_URL: str = ""
    GITHUB_GRAPHQL_URL: str = ""
    GITHUB_REPOSITORY: str = ""
    GITHUB_EVENT_NAME: str = ""
    GITHUB_EVENT_PATH: str = ""
    GITHUB_OUTPUT: str = ""
    GITHUB_STEP_SUMMARY: str = ""
    GITHUB_ACTIONS: str = ""
    RUNNER_TEMP: str = ""
    RUNNER_DEBUG: str = ""

    # A run, and the terminal.
    COMITY_STATE_KEY: str = ""
    COMITY_ACCOUNT: str = ""
    COMITY_FORGET: str = ""
    COMITY_COVENANT_TEMPLATE: str = ""
    NO_COLOR: str = ""
    XDG_CACHE_HOME: str = ""

    # The alert channels.
    COMITY_SMTP_URL: str = ""
    COMITY_EMAIL_TO: str = ""
    COMITY_EMAIL_FROM: str = ""
    COMITY_SLACK_WEBHOOK: str = ""
    COMITY_DISCORD_WEBHOOK: str = ""
    COMITY_ALERT_REPOSITORY: str = ""
    COMITY_ALERT_TOKEN: str = ""

    # The models.
    COMITY_THREADS: str = ""
    COMITY_CHAT_CONTEXT: str = ""
    COMITY_CHAT_KEY: str = ""

    # The defaults of command-line options, which click parses.
    COMITY_MODE: str = ""
    COMITY_CONFIG: str = ""
    COMITY_DRY_RUN: str = ""
    COMITY_VERBOSE: str = ""
    COMITY_STATE: str = ""
    COMITY_THREAD: str = ""
    COMITY_ONLY: str = ""
    COMITY_WAIT_MINUTES: str = ""
    COMITY_MODEL: str = ""
    COMITY_CHAT: str = ""
    COMITY_CHAT_WHEN: str = ""
    COMITY_CHAT_BUDGET: str = ""
    COMITY_CHAT_TRUST: str = ""
    COMITY_PROMPTS: str = ""

    @classmethod
    def read(cls, variables: Mapping[str, str] = os.environ) -> Environment:
        return cls(**{each.name: variables.get(each.name, "").strip() for each in fields(cls)})

    def __getitem__(self, name: str) -> str:
        value: str = vars(self)[name]
        return value
