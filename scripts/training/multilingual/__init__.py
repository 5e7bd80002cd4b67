"""Builds and measures the second file, which reads languages other than English."""
