"""Chooses between files that give the same value, and says so."""

from collections.abc import Sequence
from statistics import fmean

from epiplan.tabular.censored import MOST_SUPPRESSED
from epiplan.text.wording import spans
from epiplan_ingestion.sources.absent_years import FAR_FROM_HIDDEN
from epiplan_ingestion.sources.facts import GUESSED, Fact, Level, Origin, Part, Remark, grouped

_RANK = {origin.value: rank for rank, origin in enumerate(Origin)}
_DEGREES = ("latitude", "longitude")


def choose(facts: Sequence[Fact], start_year: int = 0) -> tuple[list[Fact], list[Remark]]:
    """One fact for each place and quantity, and in a history for each year."""
    chosen: list[Fact] = []
    remarks: list[Remark] = []
    for (part, _, quantity), offers in grouped(facts, "part", "state", "quantity").items():
        proper = [fact for fact in offers if fact.origin != Origin.STAND_IN]
        if proper and quantity != "population":
            remarks += _unused_stand_ins(offers, proper)
        pairs = []
        for rivals in grouped(proper or offers, "year" if part == Part.HISTORY else "fips").values():
            if len(rivals) == 1:
                chosen += rivals
                continue
            best, *others = _ranked(rivals, start_year)
            chosen.append(best)
            for other in others:
                if _order(other, start_year) == _order(best, start_year) and other.bounds != best.bounds:
                    remarks.append(_conflict(best, other))
            # A file with several years offers only its best to compare with.
            pairs += [(best, rest[0]) for source, rest in grouped(others, "source").items() if source != best.source]
        if quantity != "listed":
            remarks += _overlaps(pairs)
    return chosen, remarks


def _ranked(rivals: Sequence[Fact], start_year: int) -> list[Fact]:
    most = max((fact.value for fact in rivals if fact.is_exact), default=0)
    return sorted(rivals, key=lambda fact: (_is_refuted(fact, most), _order(fact, start_year)))


def _is_refuted(fact: Fact, count: float) -> bool:
    """A guess gives way to any count that could be published, and a suppressed cell to one that is far above it."""
    if fact.is_exact or count <= fact.high:
        return False
    return fact.caveat == GUESSED or (fact.high <= MOST_SUPPRESSED and count >= FAR_FROM_HIDDEN)


def _order(fact: Fact, start_year: int) -> tuple[float, ...]:
    """Smaller is better."""
    rank = _RANK[fact.origin]
    if fact.part == Part.HISTORY:
        # A sum over hidden cells is vaguer than any count, but a suppressed cell is never filled in from below.
        is_vague = not fact.is_exact and fact.high > MOST_SUPPRESSED and fact.origin != Origin.OWN
        return is_vague * (fact.high - fact.value), rank, fact.provisional, -fact.edition
    distance = abs(fact.year - (start_year or 9999)) if fact.year else 0
    return fact.origin != Origin.OWN, distance, fact.year, rank, -fact.edition


def _conflict(one: Fact, other: Fact) -> Remark:
    what = " ".join(
        str(word) for word in (one.quantity, "of", one.fips or one.state, one.year and f"in {one.year}") if word
    )
    values = f" ({one.value:,.10g} and {other.value:,.10g})" if one.is_exact and other.is_exact else ""
    message = (
        f"{one.place} and {other.place} disagree on the {what}{values}, and neither outranks the other. Remove one."
    )
    return Remark(Level.FAULT, message, one.state, one.part)


def _unused_stand_ins(offers: Sequence[Fact], proper: Sequence[Fact]) -> list[Remark]:
    fact = proper[0]
    return [
        Remark(
            Level.WARNING,
            f"{source} was not used for {fact.state}: {fact.source} is a better source of {fact.quantity}.",
            fact.state,
            fact.part,
        )
        for source in sorted({offer.source for offer in offers if offer.origin == Origin.STAND_IN})
    ]


def _overlaps(pairs: Sequence[tuple[Fact, Fact]]) -> list[Remark]:
    by_sources: dict[tuple[str, str], list[tuple[Fact, Fact]]] = {}
    for used, other in pairs:
        by_sources.setdefault((used.source, other.source), []).append((used, other))
    remarks = []
    for (winner, loser), shared in by_sources.items():
        fact = shared[0][0]
        if all(used.bounds == other.bounds for used, other in shared):
            continue
        years = [used.year for used, _ in shared if used.part == Part.HISTORY]
        if years:
            where = f" in {spans(years)}"
        else:
            where = f" in {len(shared)} counties" if shared[1:] else f" in county {fact.fips}" if fact.fips else ""
        message = f"{fact.state}'s {fact.quantity}{where}: {winner} is used rather than {loser}{_difference(shared)}."
        remarks.append(Remark(Level.WARNING, message, fact.state, fact.part, min(years, default=0)))
    return remarks


def _difference(shared: Sequence[tuple[Fact, Fact]]) -> str:
    """Only from counts that both files show: a difference from a range would give away what it hides."""
    exact = [(a.value, b.value) for a, b in shared if a.is_exact and b.is_exact]
    scale = fmean(abs(used) for used, _ in exact) if exact else 0
    if not scale or shared[0][0].quantity in _DEGREES:
        return ""
    shift = fmean(other - used for used, other in exact) / scale
    spread = fmean(abs(other - used) for used, other in exact) / scale
    overall = f", which is {abs(shift):.1%} {'higher' if shift > 0 else 'lower'}"
    return overall + (f" in all and differs by {spread:.1%} on average" if exact[1:] else "")
