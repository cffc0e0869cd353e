"""Which states a run covers."""

from collections.abc import Sequence

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE

_CODES = {word: code for code, state in STATE_BY_CODE.items() for word in (code, state.name.upper())}


def require_states(asked: Sequence[str]) -> list[str]:
    """The postal codes of states given by code or by name, in any case; none for "all"."""
    words = [text.strip().upper() for text in asked]
    if set(words) == {"ALL"}:
        return []
    for index, word in enumerate(words):
        if word not in _CODES:
            message = f"{asked[index]!r:.80} is not a state's postal code. Give codes such as OH, or just all."
            raise InvalidInputError(message, field=f"states[{index}]")
    return list(dict.fromkeys(_CODES[word] for word in words))


def choose_states(asked: Sequence[str], available: Sequence[str]) -> list[str]:
    """A state that the data lacks is kept, so that it fails as its own part and the others go on."""
    if not asked and len(available) > 1:
        message = f"The data has {len(available)} states. Choose with --state: all, or some of {', '.join(available)}."
        raise InvalidInputError(message, field="states")
    if chosen := require_states(asked) or list(available):
        return chosen
    raise InvalidInputError("The data has no state with the tables that this study needs.", field="states")
