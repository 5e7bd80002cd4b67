"""Analyses threads into the ledger, reads them back, and replays them through the policy."""
