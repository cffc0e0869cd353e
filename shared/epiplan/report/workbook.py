"""Tables as an Excel workbook in which text is never a formula or a link."""

import io
from collections.abc import Mapping
from itertools import compress

import pandas as pd
import xlsxwriter

_OPTIONS = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
_WIDEST = 60


def to_workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, _OPTIONS) as book:
        bold = book.add_format({"bold": True})
        for name, table in tables.items():
            sheet = book.add_worksheet(name[:31])
            sheet.freeze_panes(1, 0)
            for column, (header, values) in enumerate(table.items()):
                sheet.write_string(0, column, str(header), bold)
                texts = [str(header)]
                present = values.notna().tolist()
                for row, value in compress(enumerate(values.tolist(), start=1), present):
                    if isinstance(value, str):
                        # Plain write() would still take "{=...}" for an array formula.
                        sheet.write_string(row, column, value)
                        texts.append(value)
                    elif isinstance(value, float):
                        sheet.write_number(row, column, value)
                    else:
                        sheet.write(row, column, value)
                sheet.set_column(column, column, min(max(10, *map(len, texts)) + 2, _WIDEST))
    return buffer.getvalue()
