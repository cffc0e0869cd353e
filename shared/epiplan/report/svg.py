"""SVG elements, and colours that colour-blind readers can tell apart."""

from collections.abc import Iterable

from markupsafe import Markup, escape

# Okabe and Ito's palette. Lines also differ in their dashes, for print in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#777777")
DOTS = ("#222222", "#999999")
DASHES = ("", "7 3", "2 3", "10 3 2 3")
# ColorBrewer's Blues, by Cynthia Brewer: one hue, from light to dark.
SHADES = ("#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c")
NOTHING = "#f7f7f7"
GRID = "#dddddd"


def element(tag: str, *children: str, **attributes: object) -> Markup:
    """The tag and the attributes' names are ours; only values and children may hold users' text."""
    written = "".join(
        f' {name.replace("_", "-")}="{format(value, ".1f") if isinstance(value, float) else escape(value)}"'
        for name, value in attributes.items()
        if value not in ("", None)
    )
    return Markup(f"<{tag}{written}>{''.join(map(escape, children))}</{tag}>")


def picture(width: int, height: int, description: str, children: Iterable[Markup]) -> Markup:
    return element("svg", *children, viewBox=f"0 0 {width} {height}", role="img", aria_label=description)


def swatch(mark: Markup) -> Markup:
    return element("svg", mark, viewBox="0 0 22 12", aria_hidden="true")


def box(colour: str, opacity: str = "") -> Markup:
    return swatch(element("rect", width=22, height=12, fill=colour, stroke="#888", fill_opacity=opacity))


def points(xs: Iterable[float], ys: Iterable[float]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True))
