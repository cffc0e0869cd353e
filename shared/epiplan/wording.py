"""Numbers as people read them."""

from collections.abc import Sequence


def whole(value: float) -> str:
    return f"{round(value):,}"


def count(value: float, singular: str, plural: str = "") -> str:
    return f"{whole(value)} {singular if round(value) == 1 else plural or singular + 's'}"


def dollars(value: float) -> str:
    return f"${value / 1e6:,.1f} million" if abs(value) >= 1e6 else f"${whole(value)}"


def percent(fraction: float, digits: int = 0) -> str:
    """Never rounded up to 100%, which would say that nobody is left out."""
    shown = round(100 * fraction, digits)
    if shown == 100 and fraction < 1 - 1e-9:
        shown -= 10**-digits
    return f"{shown:z,.{digits}f}%"


def compact(value: float) -> str:
    """Three significant digits, for axes and legends."""
    for size, suffix in ((1e9, "bn"), (1e6, "M"), (1e4, "k")):
        if abs(value) >= size:
            return f"{value / min(size, 1e3 if suffix == 'k' else size):.4g}{suffix}"
    return whole(value) if abs(value) >= 100 else f"{value + 0:.3g}"


def listing(items: Sequence[str], most: int | None = None) -> str:
    shown = list(items) if most is None or len(items) <= most else [*items[:most], f"{len(items) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
