"""Reads comments and threads from the files that people have. `readers` is the way in."""
