"""The plain tables of a vaccination study."""

from epiplan.tables import Column, Kind, Table

_REGION = Column("region", Kind.TEXT, aliases=("state",))
_CLASS = Column("risk_class", Kind.TEXT)
_DATE = Column("date", Kind.DATE)
_POPULATION = Column("population", low=0)
_POSITION = (Column("latitude", low=-90, high=90), Column("longitude", low=-180, high=180))
COUNTS = (Column("cases", low=0), Column("deaths", low=0))

#: With their headers in the files that DELPHI's authors publish.
PARAMETER_COLUMNS = (
    Column("start_date", Kind.DATE, aliases=("Data Start Date",)),
    Column("alpha", low=0, aliases=("Infection Rate",)),
    Column("t_int", aliases=("Median Day of Action",)),
    Column("r_s", aliases=("Rate of Action",)),
    Column("r_D", low=0.001, high=1, aliases=("Rate of Death",)),
    Column("m_0", low=0, high=1, aliases=("Mortality Rate",)),
    Column("r_m", aliases=("Rate of Mortality Rate Decay",)),
    Column("c", low=0, aliases=("Jump Magnitude",)),
    Column("t_jump", aliases=("Jump Time",)),
    Column("sigma", low=0.001, aliases=("Jump Decay",)),
    *(Column(f"k{number}", low=0, aliases=(f"Internal Parameter {number}",)) for number in (1, 2, 3)),
)

CASES = Table("cases", (_DATE, _REGION, *COUNTS), key=("date", "region"))
POPULATION = Table(
    "population",
    (_REGION, _CLASS, _POPULATION, Column("vaccinated", low=0, optional=True)),
    key=("region", "risk_class"),
)
OUTCOMES = Table("outcomes", (_CLASS, *COUNTS), key=("risk_class",))
SITES = Table("sites", (_REGION, Column("site", Kind.TEXT), *_POSITION, _POPULATION), key=("region", "site"))
CENTRES = Table(
    "centres",
    (_REGION, Column("centre", Kind.TEXT, aliases=("center",)), *_POSITION, _POPULATION),
    key=("region", "centre"),
)
PARAMETERS = Table("parameters", (_REGION, *PARAMETER_COLUMNS), key=("region",))
MORTALITY = Table(
    "mortality", (_DATE, _REGION, _CLASS, Column("mortality", low=0, high=1)), key=("date", "region", "risk_class")
)
INFECTION = Table(
    "infection", (_REGION, _CLASS, Column("relative_infection", low=0, high=100)), key=("region", "risk_class")
)
BASELINES = Table(
    "baselines", (Column("plan", Kind.TEXT), _REGION, Column("sites", Kind.WHOLE, low=1)), key=("plan", "region")
)

REQUIRED = (CASES, POPULATION, OUTCOMES, SITES, CENTRES)
OPTIONAL = (PARAMETERS, MORTALITY, INFECTION, BASELINES)
