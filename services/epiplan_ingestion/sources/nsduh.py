"""State estimates from SAMHSA's National Survey on Drug Use and Health, as counts or percentages."""

import re
from dataclasses import replace

from epiplan.errors import InvalidInputError
from epiplan.geography.ages import SHARE_AGED_12_OR_OLDER
from epiplan.tabular.tables import Column, Kind, Measure, Table
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import Origin, Part

_REGIONS = {"totalus", "northeast", "midwest", "south", "west"}
#: What the title says: the model's count that it gives, its precedence, and what to know about it.
_MEASURES = {
    "heroin use": ("illicit", Origin.NSDUH, ""),
    "opioid use disorder": ("addicted", Origin.NSDUH, ", and include people in treatment"),
    "pain reliever use disorder": (
        "addicted",
        Origin.STAND_IN,
        ", and count pain reliever use disorder, which omits heroin",
    ),
}


def _estimate(name: str, ending: str, optional: bool) -> Column:
    aliases = tuple(f"{ages} {ending}" for ages in ("12 or Older", "12+"))
    return Column(
        name, low=0, blanks=True, optional=optional, aliases=aliases, missing=("*", "--", "-"), unit=Measure.OTHER
    )


_TABLE = Table(
    "NSDUH",
    (
        Column("area", Kind.TEXT, aliases=("State",)),
        _estimate("value", "Estimate", optional=False),
        _estimate("low", "95% CI (Lower)", optional=True),
        _estimate("high", "95% CI (Upper)", optional=True),
    ),
    key=("area",),
)


def read(sheet: plain.Sheet) -> list[Extract]:
    header = plain.find_header(sheet, _TABLE)
    if header is None or "12" not in header.labels[header.positions["value"]]:
        return []
    measure, year, in_thousands = _title(header)
    body = sheet.rows[header.index + 1 :]
    has_signs = any(cell.rstrip().endswith("%") for row in body for cell in row)
    rows = [*sheet.rows[: header.index + 1], *(tuple(cell.rstrip(" %") for cell in row) for row in body)]
    header = replace(header, sheet=replace(sheet, rows=rows))
    extract = Extract.of(header, f"NSDUH state estimates: {measure}, {year}", Part.HISTORY)
    extract.leave_out(extract.table["area"].map(plain.label).isin(_REGIONS), "regions")
    extract.reject_where(extract.table["state"].isna(), "State", "this is not a state's name")
    values = extract.table[["value", "low", "high"]]
    if rounded := list(extract.table.loc[values["value"] == 0, "state"]):
        extract.notice(f"the estimate rounds to 0 for {some(rounded)}; it is not a zero, and stays blank.")
    # A workbook holds 0.28% as 0.0028, and no measure here is below 0.1% in every state.
    scale = 1000 if in_thousands else 1 if has_signs or values["high"].fillna(values["value"]).max() >= 0.1 else 100
    values = (values.assign(value=values["value"].mask(values["value"] == 0)) * scale).round(8)
    unit = "people" if in_thousands else "percent"
    extract.table = (
        extract.table[["state"]].assign(year=year, measure=measure).join(values.rename(columns={"value": unit}))
    )
    if measure in _MEASURES:
        _add_facts(extract, measure, unit)
    else:
        extract.warn(f"it was not used, because {measure} is none of the model's counts.")
    return [extract]


def _title(header: plain.Header) -> tuple[str, int, bool]:
    lines = (" ".join(" ".join(row).lower().split()) for row in header.sheet.rows[: header.index])
    for line in lines:
        measure = re.search(r"(?:^table \w+\W+)?(.+?) in the past (year|month)", line)
        years = re.findall(r"\b20\d\d\b", line)
        if measure and years and re.search("thousands|percent", line):
            name = measure[1].removeprefix("prescription ") + (" in the past month" if measure[2] == "month" else "")
            return name, max(map(int, years)), "thousands" in line
    raise InvalidInputError(
        f"{header.sheet.name} is an NSDUH table without the title that says what it counts, when and in what unit."
    )


def _add_facts(extract: Extract, measure: str, unit: str) -> None:
    quantity, origin, remark = _MEASURES[measure]
    caveat = f"they are survey averages over that year and the one before{remark}"
    values = extract.table[unit]
    if unit == "percent":
        quantity, values = f"{quantity}_share", values / 100 * SHARE_AGED_12_OR_OLDER
        caveat += f"; the percentage is applied to {SHARE_AGED_12_OR_OLDER:.0%} of the population, for those aged 12 up"
    extract.add_facts([quantity], origin, extract.table.assign(**{quantity: values}), caveat=caveat)
