"""Verdicts, forecasts and incivility, from the scores or the answers of a model."""
