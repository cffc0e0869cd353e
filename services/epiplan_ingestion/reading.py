"""What a reader makes of a set of files."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Reading:
    tables: dict[str, pd.DataFrame]
    #: What each file that was used was recognised as, by its name.
    layouts: dict[str, str]
    warnings: tuple[str, ...] = ()
    example: bool = False
