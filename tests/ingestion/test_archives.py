import pytest

from epiplan.errors import LimitExceededError
from epiplan_ingestion.plain.formats import open_sheets
from tests.support.neighbours import workbook_of_one_long_text


def test_a_small_workbook_that_would_open_to_gigabytes_is_refused_unopened():
    with pytest.raises(LimitExceededError, match=r"small\.xlsx has 4,5\d\d MB of text in its cells"):
        open_sheets("small.xlsx", workbook_of_one_long_text())


def test_a_long_text_in_a_few_cells_is_read():
    [sheet] = open_sheets("notes.xlsx", workbook_of_one_long_text(cells=20))
    assert [len(cell) for row in sheet.rows for cell in row] == [32_000] * 20
