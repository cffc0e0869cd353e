"""What people write beside a number or in its place: footnote marks, ranges and signs of suppression."""

import re

from epiplan.tabular.censored import MOST_SUPPRESSED

SUPERSCRIPTS = "\u00aa\u00b2\u00b3\u00b9\u00ba\u02b0-\u02b8\u02e1-\u02e3\u1d2c-\u1d61\u1d9c-\u1dbf\u2070-\u207f"
BLANKS = frozenset({"", "na", "n/a", "n.a.", "#n/a", "null", "nan", ".", "no data"})

_SIGNS = f"*\u2020\u2021\u00a7\u00b6^{SUPERSCRIPTS}"
_FOOTNOTE = re.compile(rf" ?(?:[{_SIGNS}]{{1,4}}|\[\w{{1,2}}\]|\([a-jpr]\))$|^[*\u2020\u2021]{{1,3}} ?(?=\d)")
_WITHHELD = re.compile(
    rf"[{_SIGNS}\-\u2013\u2014.x#]+|\(?(?:s|d|ds|nr|nd|x|lne|dne|dsu|sup+)\)?|.*(?:suppress|withheld|redact|masked"
    r"|censored|unreliable|unavailable|not (?:available|reported|applicable)|missing|unknown).*"
)
_BELOW = re.compile(
    r"(?:suppressed\W*?)?(<=|\u2264|<|(?:less|fewer) than|under) ?(\d{1,3})\)?|(\d{1,3}) or (?:less|fewer)"
)
_BETWEEN = re.compile(r"(\d{1,9}) ?(?:[-\u2013\u2014]|to) ?(\d{1,9})")


def may_have_footnotes(text: str) -> bool:
    return not text.isascii() or any(sign in text for sign in "*^])")


def without_footnote(text: str) -> str:
    """A mark on its own stays."""
    return _FOOTNOTE.sub("", text) or text


def as_range(text: str, suppressed: bool = False) -> tuple[int, int] | None:
    """The least and the most that a count can be. `suppressed` gives that word CDC's meaning."""
    if suppressed and text.lower() == "suppressed":
        return 0, MOST_SUPPRESSED
    if found := _BELOW.fullmatch(text.lower()):
        high = int(found[3] or found[2]) - (found[1] not in (None, "<=", "\u2264"))
        return (0, high) if high >= 0 else None
    found = _BETWEEN.fullmatch(text.lower())
    return (int(found[1]), int(found[2])) if found and int(found[1]) <= int(found[2]) else None


def is_withheld(text: str) -> bool:
    return bool(_WITHHELD.fullmatch(text[:100].lower()))


def stands_for_a_number(text: str) -> bool:
    return text.lower() in BLANKS or is_withheld(text) or as_range(text) is not None
