"""The problem with fractions of sites, as one linear program that starts small and is never solved afresh.

Each round prices the activities by the program's duals, and finds each curve's best point and each site's best patients
at those prices. Their profits give a Lagrangian bound, which holds for the true curves and for every candidate whatever
the duals are. They also show which chords to cut shorter and which sites to take in, and `Overlaps` gives new cuts.
"""

import math
from dataclasses import dataclass

import numpy as np

from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.overdose.accounts import Accounts, sparse_of
from epiplan_optimization.overdose.formulation import Grid
from epiplan_optimization.overdose.live_program import LiveProgram
from epiplan_optimization.overdose.overlaps import Overlaps, rows_of
from epiplan_optimization.overdose.problem import Allocation
from epiplan_optimization.overdose.responses import Chords, Responses

_MOST_ROUNDS = 80
# Neighbours look alike until there are cuts between them, so only so many enter in a round.
_MOST_ENTERING = 12
# Shares of the tolerance: what all the counties' chords may lose, and what one site left out may.
_CHORDS_LOSS, _SITE_LOSS = 0.3, 0.01


@dataclass(frozen=True)
class Relaxed:
    allocation: Allocation
    #: No plan within the choices averts more.
    bound: float
    #: [candidate, choice]: nor does any that makes this choice.
    bound_with: Floats


class Relaxation:
    """A candidate's choices are the kinds of site and, last, to stay closed."""

    def __init__(self, accounts: Accounts, overlaps: Overlaps, grid: Grid) -> None:
        self._accounts, self._at, self._sites = accounts, accounts.activities, accounts.problem.sites
        self._overlaps, self._responses, self._program = overlaps, Responses(accounts), LiveProgram(accounts)
        # By activity, for the sites and links that have been taken in.
        self._column_of = np.full(self._at.count, -1)
        self._chords = self._responses.chords(grid.units, grid.gains)
        self._chord_columns = self._add_chords(self._chords)

    def solve(self, choices: Flags, enough: float, tolerance: float) -> Relaxed:
        """Stops once the bound is down to `enough`, or a round could gain less than `tolerance`. Both are deaths."""
        self._restrict_to(choices)
        unit, responses = self._accounts.death_unit, self._responses
        bound, bound_with, before = math.inf, np.full(choices.shape, math.inf), math.inf
        for _ in range(_MOST_ROUNDS):
            amounts, averted, prices, allowance = self._program.solve()
            allocation = self._accounts.allocation(amounts)
            inputs, outputs = responses.best(prices)
            patients = self._sites.filled(-prices[self._at.patients])
            profits = np.column_stack([self._profits(prices, 1, patients), np.zeros(len(choices))])
            profits = np.where(choices, profits, -np.inf)
            best = profits.max(axis=1, keepdims=True)
            found = allowance - prices[responses.takes] @ inputs - prices[responses.gives] @ outputs + best.sum()
            bound, bound_with = min(bound, unit * found), np.minimum(bound_with, unit * (found + profits - best))
            is_priced = bound - unit * averted < tolerance
            if bound <= enough or (is_priced and unit * (before - averted) < tolerance):
                break
            cuts = self._overlaps.cut_off(allocation)
            if is_priced and not cuts:
                break
            before = averted if is_priced else before
            self._program.drop_slack_cuts(amounts)
            self._cut_chords(prices, inputs, outputs, _CHORDS_LOSS * tolerance / unit / len(self._at.used))
            made = self._profits(prices, allocation.opened, allocation.patients).sum(axis=1, keepdims=True)
            self._take_in(np.where(profits == best, best - made, 0)[:, :-1] - _SITE_LOSS * tolerance / unit, patients)
            if cuts:
                self._program.add_rows(*rows_of(cuts, self._accounts), own=False)
        return Relaxed(allocation, bound, bound_with)

    def _restrict_to(self, choices: Flags) -> None:
        may_open = choices[:, :-1]
        must_open = may_open & (choices.sum(axis=1, keepdims=True) == 1)
        self._add_sites(must_open, np.zeros(self._at.patients.shape, bool))
        columns = self._column_of[self._at.opened]
        is_in = columns >= 0
        self._program.set_bounds(columns[is_in], must_open[is_in], may_open[is_in])

    def _profits(self, prices: Floats, opened: Floats | float, patients: Floats) -> Floats:
        """[candidate, kind]"""
        return -prices[self._at.opened] * opened - self._sites.by_site(prices[self._at.patients] * patients)

    def _cut_chords(self, prices: Floats, inputs: Floats, outputs: Floats, negligible: float) -> None:
        """Cuts each chord at its curve's best point, if both of its ends lose more than is negligible."""
        chords, curve = self._chords, self._chords.curve
        cost, worth = prices[self._responses.takes[curve], None], -prices[self._responses.gives[curve], None]
        beyond = chords.inputs - inputs[curve, None]
        loss = cost * beyond - worth * (chords.outputs - outputs[curve, None])
        is_cut = (beyond[:, 0] < -1e-9) & (beyond[:, 1] > 1e-9) & (np.minimum(*loss.T) > negligible)
        if is_cut.any():
            parts = chords[is_cut].cut_at(inputs[curve[is_cut]], outputs[curve[is_cut]])
            self._program.retire(self._chord_columns[is_cut])
            self._chords = chords[~is_cut].joined(parts)
            self._chord_columns = np.concatenate([self._chord_columns[~is_cut], self._add_chords(parts)])

    def _add_chords(self, chords: Chords) -> Indices:
        number, takes, gives = np.arange(len(chords.curve)), self._responses.takes, self._responses.gives
        terms = (number, takes[chords.curve], 1), (number, gives[chords.curve], chords.slopes)
        return self._program.add_columns(sparse_of((len(number), self._at.count), *terms), chords.widths)

    def _take_in(self, gains: Floats, patients: Floats) -> None:
        """Takes in the sites that would gain most, and the links that any site which would gain needs for it."""
        is_in = self._column_of[self._at.opened] >= 0
        least = np.sort(gains[~is_in])[-_MOST_ENTERING:].min(initial=np.inf)
        wanted = (gains > 0) & (is_in | (gains >= least))
        self._add_sites(wanted, wanted[self._sites.link_site] & (patients > 0))

    def _add_sites(self, opened: Flags, patients: Flags) -> None:
        """Gives these sites and links their columns and their own rows, unless they have them."""
        at, sites = self._at, self._sites
        site, kind = np.nonzero(opened & (self._column_of[at.opened] < 0))
        link, link_kind = np.nonzero(patients & (self._column_of[at.patients] < 0))
        added = np.concatenate([at.opened[site, kind], at.patients[link, link_kind]])
        if not len(added):
            return
        alone = np.minimum(sites.link_gain[link], sites.capacity[link_kind])
        columns = sparse_of((len(added), at.count), (np.arange(len(added)), added, 1))
        self._column_of[added] = self._program.add_columns(columns, np.concatenate([np.ones(len(site)), alone]))
        of_two_kinds = np.unique(site[(self._column_of[at.opened[site]] >= 0).sum(axis=1) > 1])
        upper = np.concatenate([np.zeros(len(added)), np.ones(len(of_two_kinds))])
        capacity, if_open, one_kind = np.split(np.arange(len(upper)), [len(site), len(added)])
        owner, own_link = np.nonzero(site[:, None] == sites.link_site)
        rows = sparse_of(
            (len(upper), at.count),
            (capacity[owner], at.patients[own_link, kind[owner]], 1),
            (capacity, at.opened[site, kind], -sites.capacity[kind]),
            (if_open, at.patients[link, link_kind], 1),
            (if_open, at.opened[sites.link_site[link], link_kind], -alone),
            (one_kind[:, None], at.opened[of_two_kinds], 1),
        )
        self._program.add_rows(rows, upper, own=True)
