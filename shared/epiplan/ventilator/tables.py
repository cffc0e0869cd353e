"""The plain tables of a ventilator dataset."""

from epiplan.tables import Column, Kind, Table

_FIPS, _DATE = Column("fips", Kind.FIPS), Column("date", Kind.DATE)

POPULATION = Table(
    "population",
    (
        _FIPS,
        Column("population", Kind.WHOLE, "residents", low=1),
        Column("county", Kind.TEXT, "its name", optional=True),
        Column("region", Kind.TEXT, "a grouping of your own, in place of clusters", optional=True),
    ),
    key=("fips",),
)
BEDS = Table(
    "beds",
    (
        _FIPS,
        Column("beds", Kind.WHOLE, "with or without a ventilator", low=0),
        Column("ventilators", Kind.WHOLE, low=0),
    ),
    key=("fips",),
)
CASES = Table(
    "cases",
    (_FIPS, _DATE, Column("total_cases", note="so far", low=0), Column("total_deaths", note="so far", low=0)),
    key=("fips", "date"),
)
HESITANCY = Table(
    "hesitancy",
    (_FIPS, _DATE, Column("hesitancy", note="the fraction unwilling to be vaccinated", low=0, high=1)),
    key=("fips", "date"),
)
VACCINATIONS = Table(
    "vaccinations",
    (_FIPS, _DATE, Column("total_vaccinated", note="people with at least one dose so far", low=0)),
    key=("fips", "date"),
)
MIGRATION = Table(
    "migration",
    (Column("from_fips", Kind.FIPS), Column("to_fips", Kind.FIPS), Column("people_per_year", low=0)),
    key=("from_fips", "to_fips"),
)
# The rest describe all the counties together.
HOSPITAL = Table(
    "hospital",
    (_DATE, Column("hospitalized", note="patients that day, ventilated or not", low=0), Column("ventilated", low=0)),
    key=("date",),
)
DOSES = Table(
    "doses", (_DATE, Column("total_doses", note="so far, from the first day of vaccination", low=0)), ("date",)
)
SURVEY = Table("survey", (_DATE, Column("overall_hesitancy", low=0, high=1)), key=("date",))

REQUIRED = (POPULATION, BEDS, HESITANCY, CASES)
PLAIN = (*REQUIRED, VACCINATIONS, MIGRATION, HOSPITAL, DOSES, SURVEY)
