"""Small phrases that messages share."""

from __future__ import annotations


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 crossing" or "1,200 crossings"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
