"""Lists the states that an overdose dataset can plan, and joins one state's inputs."""

from dataclasses import replace
from itertools import groupby

from epiplan.errors import InvalidInputError
from epiplan.geography.ages import SHARE_AGED_12_OR_OLDER
from epiplan.geography.states import STATE_BY_CODE
from epiplan.runtime.work.task import Task
from epiplan.text.notes import first_few
from epiplan.text.wording import listing, some, spans
from epiplan.v1 import overdose_data_pb2 as pb
from epiplan.wire.messages import optional
from epiplan.wire.months import december
from epiplan.wire.rules import require_valid
from epiplan_ingestion.overdose.counties import add_counties
from epiplan_ingestion.overdose.state_deaths import add_state_deaths
from epiplan_ingestion.overdose.stored import Stored
from epiplan_ingestion.overdose.travel import tracts_with_miles
from epiplan_ingestion.sources import county_series
from epiplan_ingestion.sources.facts import OPIOIDS, Level, Origin
from epiplan_ingestion.sources.wonder_footer import UNKNOWN

_MOST_FAULTS = 20
_COUNTY_DEATHS = "CDC's provisional county file, a WONDER export by county and year, or your own table of county deaths"
_LAST_STATE_CODE = "56"


def list_overdose_states(request: pb.ListOverdoseStatesRequest, task: Task) -> pb.OverdoseStates:
    data = Stored.open(request.dataset, task)
    deaths, quantities = data.county_deaths, set(data.values["quantity"].unique())
    own = set(data.quantity("expected_deaths")["state"])
    states = own | {state for state in deaths["state"].unique() if STATE_BY_CODE[state].fips <= _LAST_STATE_CODE}
    has_state_deaths = own or "deaths" in quantities or len(data.months) or (deaths["cause"] == OPIOIDS).any()
    needs = {
        f"Deaths by county, which every plan needs: {_COUNTY_DEATHS}.": states,
        "Populations by county: the Census's co-est*-alldata.csv.": "population" in quantities or len(data.tracts),
        "The state's opioid deaths: CDC's VSRR file, or a WONDER export by state and year.": has_state_deaths,
        "For the floor for vulnerable residents: CDC's Social Vulnerability Index by county.": "svi" in quantities,
        "To plan new sites: CMS's list of opioid treatment programs, or your own list of clinics.": len(data.clinics),
        "To place sites within counties: the Census's centres of population by tract.": len(data.tracts),
    }
    ends = deaths.loc[deaths["years"] == 1, "end"]
    return pb.OverdoseStates(
        states=sorted(states),
        missing=[text for text, is_met in needs.items() if not is_met],
        last_year=(int(ends.max()) + 1) // 12 - 1 if len(ends) else 0,
        drafted=sorted(set(data.draft["state"])),
    )


def prepare_overdose(request: pb.PrepareOverdoseRequest, task: Task) -> pb.OverdoseInputs:
    require_valid(request)
    if request.state not in STATE_BY_CODE:
        raise InvalidInputError(f"{request.state!r:.40} is not a state's postal code.", field="state")
    every = Stored.open(request.dataset, task).of(request.state)
    if faults := every.remarks.loc[every.remarks["level"] == Level.FAULT, "message"].tolist():
        raise InvalidInputError("\n".join(first_few(faults, _MOST_FAULTS)), field="data")
    start_year = optional(request, "start_year")
    data = every if start_year is None else _until(every, start_year)
    if data.county_deaths.empty and data.quantity("expected_deaths").empty:
        raise _no_county_deaths(request.state, start_year)
    inputs = pb.OverdoseInputs(state=request.state)
    inputs.warnings.extend(data.remarks.loc[data.remarks["level"] == Level.WARNING, "message"])
    years = [*(data.county_deaths["end"] // 12), *data.quantity("deaths")["year"]]
    add_counties(inputs, data, start_year or int(max(years or [0, *data.values["year"]])))
    people = {county.fips: county.population for county in inputs.counties}
    if unknown := [county for county in inputs.counties if not county.HasField("expected_deaths")]:
        periods = county_series.periods_to(data.county_deaths, people, start_year)
        if not periods:
            lacking = [county.name for county in unknown] if len(unknown) < len(people) else None
            raise _no_county_deaths(request.state, start_year, lacking)
        inputs.deaths.CopyFrom(task.write_table("deaths", county_series.as_table(periods)))
        _add_periods(inputs, periods)
        add_state_deaths(inputs, data, periods[-1], request)
    elif request.HasField("state_deaths"):
        raise InvalidInputError(
            "Every county has its expected_deaths, so leave out --state-deaths.", field="state_deaths"
        )
    _add_survey(inputs, data, start_year)
    if (tracts := tracts_with_miles(inputs, data)) is not None:
        inputs.tracts.CopyFrom(task.write_table("tracts", tracts))
    for fips, intervention, dollars in data.draft[["fips", "intervention", "dollars"]].to_numpy().tolist():
        inputs.draft.add(fips=fips, intervention=intervention, dollars=dollars)
    if request.later_years and start_year:
        later = county_series.periods_after(every.county_deaths, people, start_year, request.later_years)
        if not later:
            message = f"{request.state} has no deaths by county after {start_year} to score on."
            raise InvalidInputError(f"{message} Give an earlier year with --origins.", field="data")
        inputs.later_deaths.CopyFrom(task.write_table("later_deaths", county_series.as_table(later)))
    return inputs


def _until(data: Stored, year: int) -> Stored:
    """Later deaths go before anything else is decided, with the populations that came in their rows."""
    is_later = data.values["quantity"].str.endswith("deaths") & (data.values["year"] > year)
    deaths = data.county_deaths
    return replace(data, values=data.values[~is_later], county_deaths=deaths[deaths["end"] <= december(year)])


def _no_county_deaths(state: str, start_year: int | None, lacking: list[str] | None = None) -> InvalidInputError:
    given = f" There is no expected_deaths for {some(lacking)}." if lacking else ""
    until = f" up to {start_year}" if start_year else ""
    message = f"{state} has no whole year of deaths{until} for counties with half its people.{given}"
    return InvalidInputError(f"{message} Add {_COUNTY_DEATHS}, or a column expected_deaths.", field="data")


def _add_periods(inputs: pb.OverdoseInputs, periods: list[county_series.Period]) -> None:
    parts = []
    for (source, cause), group in groupby(periods, lambda period: (period.source, period.cause)):
        found = list(group)
        names = [period.name for period in found]
        when = spans(map(int, names)) if all(map(str.isdigit, names)) else listing(names)
        parts.append(f"deaths from {cause} in {when} ({source})")
    inputs.start_year = periods[-1].end // 12
    inputs.all_drug_shares = any(period.cause != OPIOIDS for period in periods)
    inputs.origins.add(input="The counties' shares of deaths", description=listing(parts), year=inputs.start_year)
    inputs.warnings.extend(dict.fromkeys(period.warning for period in periods if period.warning))
    if unlabelled := [period.source for period in periods if period.cause == UNKNOWN]:
        inputs.warnings.append(
            f"{some(unlabelled, 2)} lost the footer that says what was counted. The counts were taken for overdose "
            "deaths, and give only the counties' shares."
        )


def _add_survey(inputs: pb.OverdoseInputs, data: Stored, start_year: int | None) -> None:
    rows = data.values[(data.values["origin"] == Origin.NSDUH) & data.values["quantity"].str.startswith("addicted")]
    if rows.empty:
        return
    row = min(rows.to_dict("records"), key=lambda row: (abs(row["year"] - (start_year or 9999)), row["source"]))
    people = 1 if row["quantity"].endswith("_share") else sum(county.population for county in inputs.counties)
    inputs.oud_rate = row["value"] / people / SHARE_AGED_12_OR_OLDER
    description = f"{inputs.oud_rate:.2%} of residents aged 12 or over, in {row['source']}"
    inputs.origins.add(input="The survey's rate of opioid use disorder", description=description, year=row["year"])
