"""Summarises the dynamics of a thread, and forecasts whether it turns toxic."""
