"""Measures the incivility of a conversation, and forecasts what follows a reply."""
