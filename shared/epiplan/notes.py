"""Warnings from many states, made short enough to read."""

from collections import defaultdict
from collections.abc import Iterable, Mapping


def by_state(warnings: Mapping[str, Iterable[str]]) -> list[str]:
    """Each warning once, after the states that it is about unless it names its state itself."""
    states = defaultdict(list)
    for state, texts in warnings.items():
        for text in texts:
            states[text].append(state)
    return [text if text.startswith(codes[0]) else f"{', '.join(codes)}: {text}" for text, codes in states.items()]
