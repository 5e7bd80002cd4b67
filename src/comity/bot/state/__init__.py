"""Carries the ledger from run to run in artifacts. Nothing that fails here stops moderation."""
