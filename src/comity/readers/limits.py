"""How much input Comity takes. Each limit lies above anything that GitHub allows."""

COMMENT_CHARACTERS = 524_288
"""Twice the 262,144 bytes that GitHub stores."""

THREAD_COMMENTS = 50_000
"""GitHub closes an issue to comments at 2,500."""

RECORD_CHARACTERS = 64 * 1024 * 1024
"""One line, table row or JSON object, which may be a whole thread."""

FILE_BYTES = 1024**3
"""Counted after decompression."""

NESTING = 100
"""JSON arrays and objects, one inside another."""
