"""The Census Bureau's tables for people to read: the published estimates, and downloads from data.census.gov."""

import re
from dataclasses import replace

from epiplan.errors import InvalidInputError
from epiplan.tabular.tables import Column, Kind, Table
from epiplan_ingestion import plain
from epiplan_ingestion.plain.titles import YEAR
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import Origin, Part

_YEAR = Column("year", Kind.WHOLE, low=1900, high=2200)
_POPULATION = Column("population", Kind.WHOLE, low=1, blanks=True, missing=("(x)", "-"))
_PLACE = (Column("fips", Kind.FIPS, optional=True), Column("state", Kind.STATE, optional=True))
_AREA = ("Geographic Area", "Geography")
_PUBLISHED = Table(
    "estimates", (Column("county", Kind.TEXT, aliases=_AREA), *_PLACE, _YEAR, _POPULATION), ("fips", "year")
)
_PUBLISHED_STATES = Table(
    "estimates", (Column("state", Kind.STATE, aliases=_AREA), _YEAR, _POPULATION), ("state", "year")
)
#: The total population, in each table of the survey or the ten-yearly census that starts with it.
_TOTALS = (
    "B01003_001E",
    "B01001_001E",
    "DP05_0001E",
    "S0101_C01_001E",
    "B02001_001E",
    "B03002_001E",
    "P1_001N",
    "P001001",
)
_SURVEY = Table(
    "survey",
    (
        Column("fips", Kind.FIPS, optional=True, aliases=("GEO_ID", "ucgid")),
        Column("county", Kind.TEXT, optional=True, aliases=("NAME",)),
        _PLACE[1],
        replace(_POPULATION, aliases=_TOTALS),
    ),
    key=("fips",),
)
_VARIABLE = re.compile(r"(?:[bc]\d{5}[a-i]?\d{3}|dp\d{6}|s\d{4}c\d{5})e|p\d{4,5}n|p001001")
_COUNTY_OR_TOTAL = re.compile(r"(?:0500000|0400000|0100000)US|(?!\d{7}US)")


def read(sheet: plain.Sheet) -> list[Extract]:
    for index, labels in enumerate(sheet.top):
        if any(map(_VARIABLE.fullmatch, labels)) and {"geoid", "name", "ucgid"} & set(labels):
            return [_survey(sheet, index)]
    if any(labels[:1] == ["labelgrouping"] for labels in sheet.top):
        raise InvalidInputError(
            f"{sheet.name} is a Census table with a column for each place. Download it as a ZIP file, which has a "
            "row for each, and give its Data file; or use the estimates co-est*-alldata.csv."
        )
    header = plain.find_header(sheet, _PUBLISHED)
    if header is None or not header.years or header.labels[header.positions["county"]] not in map(plain.label, _AREA):
        return []
    vintage = max(header.years["population"])
    layout = f"Census population estimates, published table to {vintage}"
    at = header.positions["county"]
    by_county = any("," in row[at] and any(row[at + 1 :]) for row in sheet.rows[header.index + 1 :] if row[at:])
    if not by_county and (by_state := plain.find_header(sheet, _PUBLISHED_STATES)):
        extract = Extract.of(by_state, layout, Part.HISTORY)
    else:
        extract = Extract.of(header, layout, Part.COUNTIES)
        extract.locate_counties()
        extract.renew_codes(["year"])
    extract.add_facts(["population"], Origin.CENSUS, edition=vintage)
    return [extract]


def _survey(sheet: plain.Sheet, index: int) -> Extract:
    # The row under the variables' codes describes them, and the Bureau's API puts brackets round each row.
    rows = [() if "!!" in "".join(row) else tuple(cell.strip('[]"') for cell in row) for row in sheet.rows]
    if any(not _COUNTY_OR_TOTAL.match(cell) for row in rows[index + 1 : index + 50] for cell in row):
        raise InvalidInputError(f"{sheet.name} is a Census table, but not by county. Choose counties as its geography.")
    rows = [tuple(re.sub(r"^0[14]00000US(\d*)$", r"\g<1>000", cell) for cell in row) for row in rows]
    header = plain.find_header(replace(sheet, rows=rows), _SURVEY)
    if header is None:
        raise InvalidInputError(
            f"{sheet.name} is a Census table without the total population ({_TOTALS[0]}). Download the table B01003, "
            "or the estimates co-est*-alldata.csv."
        )
    extract = Extract.of(header, "Census survey: total population by county", Part.COUNTIES)
    extract.locate_counties()
    extract.renew_codes()
    named = re.search(rf"(?i)(?:ACS\w\w\dY|DECENNIAL\D*)({YEAR.pattern})", sheet.name)
    caveat = "they are survey averages" if header.labels[header.positions["population"]][0] != "p" else ""
    # The yearly estimates, whose edition is their vintage, win over it for the same year.
    extract.add_facts(["population"], Origin.CENSUS, year=int(named[1]) if named else 0, caveat=caveat)
    return extract
