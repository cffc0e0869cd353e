"""The meaning of one cell. Each function raises ValueError with the end of a sentence about the cell."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import filterfalse, islice

from epiplan.geography.states import STATE_BY_FIPS, STATES
from epiplan.tabular.tables import Column, Kind
from epiplan_ingestion.plain.sheet import label

_NUMBERS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '\u2019]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}
# The commonest numbers, which need no closer look.
_ONLY_DIGITS = re.compile("[0-9]+")
_ONLY_A_POINT = re.compile(r"-?(?:0\.\d+|\d+\.(?:\d\d?|\d{4,}))(?:e[+-]\d+)?", re.ASCII)
_PLAIN = {".": str.maketrans("", "", ", '\u2019"), ",": str.maketrans(",", ".", ". '\u2019")}
_FLAGS = dict.fromkeys(("1", "true", "t", "yes", "y", "x"), True) | dict.fromkeys(("0", "false", "f", "no", "n"), False)
STATE_BY_LABEL = {label(name): state.code for state in STATES for name in (state.code, state.name)} | {
    "washingtondc": "DC",
    "virginislands": "VI",
    "usvirginislands": "VI",
    "northernmarianaislands": "MP",
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[T ]\d{1,2}:\d\d.*$")
_DAY_AND_MONTH = re.compile(r"(\d{1,2})[/.-](\d{1,2})[/.-](\d{4}|\d\d)")
_DATE_FORMATS = ("%Y %m %d", "%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%d %b %y", "%Y %b %d")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_LARGEST_NUMBER = 1e15


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that most of the numbers need, if any needs one."""
    marked = list(filterfalse(str.isdigit, texts))
    unclear = list(filterfalse(_ONLY_A_POINT.fullmatch, marked))
    votes = Counter(marks[0] for text in unclear if len(marks := _marks(text)) == 1)
    votes["."] += len(marked) - len(unclear)
    return max(".,", key=votes.__getitem__) if votes.total() else None


def plain_numbers(texts: Collection[str], column: Column, mark: str | None) -> dict[str, float]:
    """Reads at once the texts that have one meaning. If the column refuses any, all are left to `number`."""
    plain = list(filter(_ONLY_DIGITS.fullmatch, texts))
    if mark == "." and len(plain) < len(texts):
        plain += filter(_ONLY_A_POINT.fullmatch, texts)
    values = list(map(float, plain))
    telling = (min(values), max(values), *islice(filterfalse(float.is_integer, values), 1)) if values else ()
    return {} if any(_objection(value, column) for value in telling) else dict(zip(plain, values, strict=True))


def number(text: str, column: Column, mark: str | None) -> float:
    """Without a known decimal mark, "1.234" is read only if the column admits just one of its meanings."""
    marks = [candidate for candidate in _marks(text) if mark in (None, candidate)]
    if not marks:
        raise ValueError(f"does not use the file's decimal mark ({mark})" if _marks(text) else "is not a finite number")
    values = sorted({float(_bare(text).translate(_PLAIN[candidate])) for candidate in marks})
    fitting = [value for value in values if not _objection(value, column)]
    if len(fitting) > 1:
        raise ValueError(f"could mean {values[0]:g} or {values[1]:g}; drop the thousands separators, or add a decimal")
    if not fitting:
        raise ValueError(_objection(values[0], column))
    return fitting[0]


def admitted(value: float, column: Column) -> float:
    if objection := _objection(value, column):
        raise ValueError(f"stands for {value:,.10g}, which {objection}")
    return value


def flag(text: str) -> bool:
    word = re.sub(r"(?<=\d)(?:[.,]0*)?(?:e\+?0+)?$", "", text.lower())
    if word not in _FLAGS:
        raise ValueError("is neither yes nor no (1 or 0)")
    return _FLAGS[word]


def state(text: str) -> str:
    if (code := re.fullmatch(r"(\d\d?)(?:\.0+)?", text)) and code[1].zfill(2) in STATE_BY_FIPS:
        return STATE_BY_FIPS[code[1].zfill(2)].code
    if label(text) not in STATE_BY_LABEL:
        raise ValueError("is not a state's name or postal code")
    return STATE_BY_LABEL[label(text)]


def fips(text: str) -> str:
    if len(text) in (4, 5) and _ONLY_DIGITS.fullmatch(text) and text.zfill(5)[:2] in STATE_BY_FIPS:
        return text.zfill(5)
    digits = re.sub(r'^(?:\'|="|0500000US)|"$', "", text, flags=re.IGNORECASE)
    # A spreadsheet may have formatted the code as a number: 39,035 or 39035.0 or 3.9035E+04.
    values = {float(digits.translate(_PLAIN[mark])) for mark in ".," if _NUMBERS[mark].fullmatch(digits)}
    codes = [f"{value:05.0f}" for value in values if value.is_integer() and 1000 <= value < 100_000]
    if len(codes) != 1 or codes[0][:2] not in STATE_BY_FIPS:
        raise ValueError("is not a county's FIPS code (two digits for the state, three for the county)")
    return codes[0]


def month_number(text: str) -> int | None:
    """From the start of an English month's name."""
    return _MONTHS.index(text[:3].lower()) + 1 if text[:3].lower() in _MONTHS else None


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Whether dates such as 01/02/2024 start with the day, if some date in the column settles it."""
    pairs = [(int(found[1]), int(found[2])) for text in texts if (found := _DAY_AND_MONTH.match(text))]
    first, second = (any(pair[place] > 12 for pair in pairs) for place in (0, 1))
    return first if first != second else None


def date(text: str, day_first: bool | None) -> datetime.date:
    text = _TIME.sub("", text)
    if found := _DAY_AND_MONTH.fullmatch(text):
        if day_first is None and int(found[1]) != int(found[2]):
            raise ValueError("could have the day or the month first; write dates as 2024-01-31")
        day, month = (found[1], found[2]) if day_first else (found[2], found[1])
        return _parse_date(f"{found[3]} {month} {day}", ("%Y %m %d", "%y %m %d"))
    if re.fullmatch(r"[2-6]\d{4}(\.0+)?", text):
        return _SPREADSHEET_EPOCH + datetime.timedelta(days=float(text))
    if re.fullmatch(r"\d{8}", text):
        return _parse_date(text, ("%Y%m%d",))
    return _parse_date(" ".join(re.findall(r"[^\W_]+", text)), _DATE_FORMATS)


def _parse_date(text: str, formats: Iterable[str]) -> datetime.date:
    for form in formats:
        try:
            return datetime.datetime.strptime(text, form).date()
        except ValueError:
            continue
    raise ValueError("is not a date such as 2024-01-31")


def _bare(text: str) -> str:
    text = text.replace("\u2212", "-").replace("$", "", 1).strip()
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1]
    return "-" + text[:-1] if text.endswith("-") else text


def _marks(text: str) -> list[str]:
    """The decimal marks with which the text is a number."""
    bare = _bare(text)
    return [mark for mark, pattern in _NUMBERS.items() if pattern.fullmatch(bare)]


def _objection(value: float, column: Column) -> str:
    if not math.isfinite(value) or abs(value) > _LARGEST_NUMBER:
        return "is too large"
    if column.low is not None and value < column.low:
        return "is negative" if value < 0 <= column.low else f"is below {column.low:g}"
    if column.high is not None and value > column.high:
        return f"is above {column.high:,.10g}"
    return "is not a whole number" if column.kind is Kind.WHOLE and not value.is_integer() else ""
