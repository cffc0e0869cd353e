"""What one sheet contributes, and the steps that the sources share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epiplan.errors import InvalidInputError
from epiplan.geography.states import state_name
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.plain.plausible import odd_populations, ranked_within_states
from epiplan_ingestion.plain.points import misplaced
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.facts import Border, Fact, Level, Origin, Part, Remark
from epiplan_ingestion.sources.locating import county_of, states_of
from epiplan_ingestion.sources.sites import Listing

_ENDS_OF_DEATHS = ("deaths_low", "deaths_high")
_ADDITIVE = ("population", "person_years", "facilities", "need", "committed", "new_facilities", "places")


def _listed(table: pd.DataFrame, column: str, blank: Any = "") -> list[Any]:
    """Many times quicker than `fillna` on a small table."""
    return [blank if value is None or value is pd.NA or value != value else value for value in table[column].tolist()]


@dataclass
class Extract:
    source: str
    #: What the sheet was recognised as.
    layout: str
    part: Part
    #: The rows without a fault, indexed by row number; a preview shows it.
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    facts: list[Fact] = field(default_factory=list)
    borders: list[Border] = field(default_factory=list)
    listing: Listing | None = None
    remarks: list[Remark] = field(default_factory=list)
    example: bool = False
    is_own: bool = False
    #: The titles of a download's columns that were not read.
    unused: tuple[str, ...] = ()
    has_no_rows: bool = False

    @classmethod
    def of(cls, header: plain.Header, layout: str, part: Part, *, state: str = "", own: bool = False) -> Self:
        """The checked rows, each with its state. A fault that no state can be blamed for raises an error."""
        extract = cls.of_checked(plain.check(header), layout, part, state=state, own=own)
        extract.unused = () if own else tuple(header.unused)
        return extract

    @classmethod
    def of_checked(cls, checked: plain.Checked, layout: str, part: Part, *, state: str = "", own: bool = False) -> Self:
        states = pd.array([state] * len(checked.rows) if state else states_of(checked), dtype="str")
        extract = cls(checked.source, layout, part, replace(checked, columns=checked.columns | {"state": states}).frame)
        extract.note_reading(checked, own)
        extract._drop(checked.faults)
        return extract

    def note_reading(self, checked: plain.Checked, own: bool) -> None:
        self.example, self.is_own = checked.example, own
        self.remarks += [Remark(Level.WARNING if own else Level.NOTICE, text) for text in checked.warnings]
        if not checked.rows:
            self.has_no_rows = True
            self.warn("it was not used, because there are no rows under its header.")

    def notice(self, text: str) -> None:
        self.remarks.append(Remark(Level.NOTICE, f"{self.source}: {text}"))

    def warn(self, text: str, state: str = "") -> None:
        self.remarks.append(Remark(Level.WARNING, f"{self.source}: {text}", state, self.part))

    def mention(self, text: str, state: str = "") -> None:
        """What is routine in a download, but worth a plan's reader knowing of in a user's table."""
        if self.is_own:
            self.warn(text, state)
        else:
            self.notice(text)

    def reject(self, objections: dict[Any, str], column: str) -> None:
        """Take rows out as faulty, each with the objection to its cell."""
        self._drop(
            [
                plain.Fault(row, f"{self.source}, row {row}, column {column}: {text}.")
                for row, text in objections.items()
            ]
        )

    def reject_where(self, faulty: ArrayLike, column: str, objection: str) -> None:
        if (found := np.asarray(faulty, bool)).any():
            self.reject(dict.fromkeys(self.table.index[found], objection), column)

    def leave_out(self, rows: "pd.Series[bool]", what: str) -> None:
        if rows.any():
            self.notice(f"left out {what} (row {some(self.table.index[rows].unique())}).")
            self._keep(self.table[~rows])

    def find_state(self) -> None:
        """For a table that names its counties and no state, the one state that has them all."""
        names = self.table["county"].dropna().unique().tolist()
        if not names or self.table["state"].notna().any():
            return
        states = places.states_with(names)
        if len(states) != 1:
            fit = f"its counties could be those of {some(states)}" if states else "no one state has all its counties"
            raise InvalidInputError(f"{self.source} needs a column state or fips, because {fit}.", field="data")
        self.table["state"] = states[0]
        self.warn(f"it names no state, and only {state_name(states[0])} has all its counties.", states[0])

    def locate_counties(self) -> None:
        """Find the codes of counties that have only a name, and check those that are given against the state."""
        if "" in _listed(self.table, "fips"):
            self.find_state()
            self._leave_out_states()
        given, names, states = (_listed(self.table, column) for column in ("fips", "county", "state"))
        rows, codes, objections = self.table.index.tolist(), [], {}
        for row, fips, name, state in zip(rows, given, names, states, strict=True):
            try:
                codes.append(county_of(fips, name, state))
            except ValueError as error:
                codes.append(fips)
                objections[row] = str(error)
        if "" in given:
            self.table["fips"] = pd.array(codes, dtype="str")
            self.table["county"] = self.table["county"].str.replace(r"^\.+|, *[^,]+$", "", regex=True)
            by_name = self.table[[not fips for fips in given]]
            objections |= {row: f"longitude: {text}" for row, text in misplaced(by_name).items()}
        faults = [plain.Fault(row, f"{self.source}, row {row}, column {text}.") for row, text in objections.items()]
        code_by_row = dict(zip(rows, codes, strict=True))
        # Where the code and the state disagree, either state may be the one that lacks the county.
        self.remarks += [
            Remark(Level.FAULT, fault.message, places.state_of(fips), self.part)
            for fault in faults
            if (fips := code_by_row[fault.row])
        ]
        self._drop(faults)

    def _leave_out_states(self) -> None:
        named = self.table[["county", "state"]].fillna("").where(self.table["fips"].isna(), "")
        pairs = list(zip(named["county"].tolist(), named["state"].tolist(), strict=True))
        totals = places.state_totals(set(pairs))
        if any(rows := [pair in totals for pair in pairs]):
            self.mention(f"left out totals (row {some(self.table.index[rows].unique())}).")
            self._keep(self.table[[not row for row in rows]])

    def renew_codes(self, keys: Sequence[str] = ()) -> None:
        """Give retired counties their present codes. Where two rows then meet, counts add and rates stay the heir's."""
        if places.RETIRED.keys().isdisjoint(self.table["fips"].tolist()):
            return
        retired = self.table["fips"].isin(list(places.RETIRED))
        for old in self.table.loc[retired, "fips"].unique():
            heir = places.describe(places.current(old))
            text = f"{places.RETIRED[old][0]} ({old}, a retired code) now counts as {heir}."
            self.mention(text, places.state_of(old))
        table = self.table.assign(fips=self.table["fips"].map(places.current), retired=retired)
        affected = table["fips"].isin(table.loc[retired, "fips"])
        groups = table[affected].sort_values("retired").reset_index().groupby(["fips", *keys], dropna=False)
        merged = groups.first()
        for name in merged.columns:
            if name in _ADDITIVE or name.startswith(("deaths", "budget_q")):
                merged[name] = groups[name].sum(min_count=1)
        parts = [table[~affected], merged.reset_index().set_index("row")]
        self.table = pd.concat(parts).sort_index().drop(columns="retired")

    def add_facts(
        self, quantities: Iterable[str], origin: Origin, rows: pd.DataFrame | None = None, **common: Any
    ) -> None:
        """A fact for each filled cell. Columns named like a field of Fact, and `common`, fill that field."""
        rows = self.table if rows is None else rows
        quantities = list(quantities)
        self._doubt(quantities, origin, rows)
        defaults = {"fips": "", "year": 0, **Fact._field_defaults}
        codes, years, *details = [
            _listed(rows, name, default) if name in rows else [common.get(name, default)] * len(rows)
            for name, default in defaults.items()
        ]
        states, others = rows["state"].tolist(), zip(*details, strict=True)
        contexts = list(zip(rows.index.tolist(), states, codes, years, others, strict=True))
        for quantity in quantities:
            lows = highs = rows[quantity].to_numpy(float, na_value=np.nan).tolist()
            if quantity == "deaths" and "deaths_high" in rows:
                lows, highs = (rows["deaths"].fillna(rows[end]).astype(float).tolist() for end in _ENDS_OF_DEATHS)
            self.facts += [
                Fact(self.part, state, fips, quantity, int(year), low, high, origin, self.source, row, *rest)
                for (row, state, fips, year, rest), low, high in zip(contexts, lows, highs, strict=True)
                if low == low
            ]

    def _doubt(self, quantities: Sequence[str], origin: Origin, rows: pd.DataFrame) -> None:
        if self.example or origin in (Origin.STUDY, Origin.WONDER):
            return
        if "svi" in quantities:
            for state, text in ranked_within_states(rows).items():
                self.warn(text, state)
        if "population" in quantities:
            odd, wrong_unit = odd_populations(rows)
            states = rows["state"].to_dict() if odd else {}
            for row, text in odd.items() if wrong_unit or origin is Origin.OWN else ():
                message = f"{self.source}, row {row}, column population: {text}."
                self.remarks.append(
                    Remark(Level.FAULT if wrong_unit else Level.WARNING, message, states[row], self.part)
                )

    def _drop(self, faults: Sequence[plain.Fault]) -> None:
        if not faults:
            self._keep(self.table)
            return
        states = self.table["state"].dropna().to_dict()
        if any(fault.row not in states for fault in faults):
            plain.refuse([fault.message for fault in sorted(faults, key=lambda fault: fault.row in states)])
        self.remarks += [Remark(Level.FAULT, fault.message, states[fault.row], self.part) for fault in faults]
        self._keep(self.table.drop(index=list({fault.row for fault in faults})))

    def _keep(self, rows: pd.DataFrame) -> None:
        self.table = rows
        if rows.empty:
            self.table = pd.DataFrame()
            raise NoRowsLeft(self)


class NoRowsLeft(Exception):
    """Ends the reading of a sheet early, so that no later step need handle an empty table."""

    def __init__(self, extract: Extract) -> None:
        self.extract = extract
