"""The cheapest path of budgets for many options at once."""

from itertools import pairwise

import numpy as np

from epiplan.tabular.arrays import Floats


def cheapest_paths(prices: Floats, room: Floats, max_cut: float) -> Floats:
    """For each column of prices[quarter, option], the cheapest x in [0, room] that falls by at most max_cut a step.

    Raising x[k] beyond m * max_cut drags the next m quarters up with it. So quarter k wants to rise for as long as
    the running sum of the prices from k stays negative, and all the way if it always does. It gets what it wants,
    unless the quarter before holds it higher.
    """
    running, pays = prices.copy(), prices < 0
    steps = pays.view(np.uint8).copy()
    for ahead in range(1, len(prices)):
        sums, still_pays, counts = running[:-ahead], pays[:-ahead], steps[:-ahead]
        sums += prices[ahead:]
        still_pays &= sums < 0
        counts += still_pays.view(np.uint8)
    paths: Floats = np.minimum(steps * float(max_cut), room)
    np.copyto(paths, room, where=pays)
    for before, path in pairwise(paths):
        np.maximum(path, before - max_cut, out=path)
    return paths
