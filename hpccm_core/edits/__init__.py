"""Edits and repairs, each returning a `Change` and leaving the document alone."""
