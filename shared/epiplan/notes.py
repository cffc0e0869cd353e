"""Messages from many parts of a run, made short enough to read."""

from collections import defaultdict
from collections.abc import Iterable, Mapping


def grouped(messages: Mapping[str, Iterable[str]]) -> list[str]:
    """Each message once, after the parts that it is about unless it names its part itself."""
    parts = defaultdict(list)
    for name, texts in messages.items():
        for text in texts:
            parts[text].append(name)
    return [text if text.startswith(names[0]) else f"{', '.join(names)}: {text}" for text, names in parts.items()]
