import pandas as pd
import pyarrow as pa
import pytest

from epiplan.tabular.csv_text import to_csv


@pytest.mark.parametrize("kind", [object, "string", "category", pd.ArrowDtype(pa.string())], ids=str)
def test_a_formula_stays_text_in_every_kind_of_text_column(kind):
    assert to_csv(pd.DataFrame({"name": pd.Series(["=1+1"], dtype=kind)})) == b"name\n'=1+1\n"
