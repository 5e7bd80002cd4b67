"""Judges a contribution: positive, negative or neutral, with flags and reasons."""
