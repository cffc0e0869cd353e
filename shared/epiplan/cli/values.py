"""Parses the values of flags into the fields of a spec."""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import Any

from epiplan.errors import InvalidInputError


def enum_value(prefix: str, choice: StrEnum | None) -> str | None:
    return None if choice is None else f"{prefix}_{choice.name}"


def solve_options(solver: StrEnum | None, gap: float | None, time_limit: float | None) -> dict[str, Any]:
    return {"solver": enum_value("SOLVER", solver), "gap": gap, "time_limit_seconds": time_limit}


def words(text: str | None) -> list[str] | None:
    return None if text is None else [word.strip() for word in text.split(",") if word.strip()]


def choices(text: str | None, names: Sequence[str], prefix: str, flag: str) -> list[str] | None:
    """The enum values for a comma list of names, or for all. per_head is per-head."""
    if text is None:
        return None
    chosen = words(text.lower().replace("_", "-")) or [""]
    if unknown := [name for name in chosen if name not in ("all", *names)]:
        raise InvalidInputError(f"{flag} takes all, or some of {', '.join(names)}; not {unknown[0]!r}.", field=flag)
    return [f"{prefix}_{name.upper().replace('-', '_')}" for name in (names if "all" in chosen else chosen)]


def number(text: str, flag: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InvalidInputError(f"{flag} needs a number, not {text!r}.", field=flag) from None


def numbers(text: str | None, flag: str) -> list[float] | None:
    if text and re.search(r"\d,0\d\d(?![\d.])", text):
        raise InvalidInputError(f"Commas separate the numbers in {flag}, so write 1000 and not 1,000.", field=flag)
    return None if text is None else [number(word, flag) for word in words(text) or ()]


def pairs(texts: Iterable[str] | None, flag: str) -> dict[str, str]:
    values = {}
    for text in texts or ():
        name, found, value = (part.strip() for part in text.partition("="))
        if not found or name in values:
            raise InvalidInputError(f"{flag} takes NAME=VALUE, each name once, not {text!r}.", field=flag)
        values[name] = value
    return values


def assignments(texts: Iterable[str] | None, flag: str = "--set") -> dict[str, float]:
    return {name: number(value, flag) for name, value in pairs(texts, flag).items()}
