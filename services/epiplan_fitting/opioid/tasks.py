"""Fits of the opioid model. Only the paper's needs JAX, so it is imported when asked for."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from epiplan.errors import InvalidInputError, NotSolvedError
from epiplan.runtime.work.task import Task
from epiplan.studies.opioid.model import require_rate
from epiplan.text.wording import spans
from epiplan.v1 import opioid_forecast_pb2 as pb
from epiplan.v1.opioid_data_pb2 import OpioidHistory
from epiplan.wire.messages import optional
from epiplan_fitting.opioid.adaptive import fit_adaptive
from epiplan_fitting.opioid.deaths import fit_death_trend
from epiplan_fitting.opioid.history import History, read_history


def fit_opioid(request: pb.FitOpioidRequest, task: Task) -> pb.OpioidFit:
    held = dict(sorted(request.fixed_rates.items()))
    for name, value in held.items():
        require_rate(name, value, f"fixed_rates[{name}]")
    start_year = _start_year(request)
    if request.deaths_only:
        history = read_history(request.history, start_year, deaths_only=True)
        trend, warnings = fit_death_trend(history, _peers(request.peers, start_year))
        return pb.OpioidFit(
            method=pb.OPIOID_FIT_METHOD_ADAPTIVE,
            start_year=start_year,
            death_trend=trend,
            warnings=[*history.death_warnings(), *warnings],
        )
    if request.method == pb.OPIOID_FIT_METHOD_PAPER:
        from epiplan_fitting.opioid.paper import fit_paper

        fit = fit_paper(read_history(request.history), start_year, held)
        # It alone sees the whole history, so all that is said about that applies.
        fit.warnings.extend(request.history.warnings)
        return fit
    return fit_adaptive(read_history(request.history, start_year), _peers(request.peers, start_year), held)


def fit_opioid_origins(request: pb.FitOpioidOriginsRequest, task: Task) -> pb.OpioidOriginFits:
    if not request.origins:
        raise InvalidInputError("Give at least one origin.", field="origins")
    origins = sorted(set(request.origins))
    whole, peers = read_history(request.history, origins[-1], deaths_only=True), _peers(request.peers, origins[-1])
    usable = [year for year in origins if year in whole.years[whole.has_deaths]]
    fits = pb.OpioidOriginFits(state=whole.state)
    without_paper = []
    for year in usable:
        task.progress(f"origin {year}")
        history = whole.until(year)
        origin = fits.origins.add(year=year, death_trend=fit_death_trend(history, peers)[0])
        if paper := _paper_fit(history, year):
            origin.paper_rates.CopyFrom(paper.rates)
            origin.paper_start.CopyFrom(paper.fitted[-1].people)
        else:
            without_paper.append(year)
    if skipped := [year for year in origins if year not in usable]:
        fits.warnings.append(f"No forecast is made from {spans(skipped)}, for lack of deaths.")
    if without_paper:
        fits.warnings.append(
            f"The paper's model could not be fitted up to {spans(without_paper)}; it needs every count."
        )
    return fits


def _paper_fit(history: History, year: int) -> pb.OpioidFit | None:
    if np.isnan(history.population).any() or np.isnan(history.stocks).all():
        return None
    from epiplan_fitting.opioid.paper import fit_paper

    try:
        return fit_paper(history, year, {})
    except (InvalidInputError, NotSolvedError):
        return None


def _start_year(request: pb.FitOpioidRequest) -> int:
    years = [row.year for row in request.history.years]
    if not years:
        raise InvalidInputError("The history has no years.", field="history")
    year: int = optional(request, "start_year", years[-1])
    if year not in years:
        raise InvalidInputError(
            f"The history of {request.history.state} runs from {min(years)} to {max(years)}, so it cannot start a "
            f"forecast in {year}.",
            field="start_year",
        )
    return year


def _peers(peers: Iterable[OpioidHistory], last_year: int) -> list[History]:
    return [_peer(peer.SerializeToString(), last_year, index) for index, peer in enumerate(peers)]


@lru_cache(maxsize=64)
def _peer(encoded: bytes, last_year: int, index: int) -> History:
    """Each state of a run has the same peers."""
    return read_history(OpioidHistory.FromString(encoded), last_year, f"peers[{index}]", deaths_only=True)
