"""The files and headlines that every study's result becomes."""

from collections.abc import Mapping, Sequence

import pandas as pd
from google.protobuf import json_format
from google.protobuf.message import Message

from epiplan.csv_text import as_example, to_csv
from epiplan.report.blocks import Report
from epiplan.report.page import EXAMPLE_NOTICE, render
from epiplan.report.workbook import to_workbook
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task


def publish(
    task: Task,
    result: Message,
    report: Report,
    tables: Mapping[str, pd.DataFrame],
    headlines: Sequence[str],
    warnings: Sequence[str] = (),
) -> Publication:
    """Writes report.html, result.json, NAME.csv for each table, and all the tables again as tables.xlsx."""
    if report.example:
        tables = {name: as_example(table) for name, table in tables.items()}
        # A run of many parts shows only the first headline of each.
        headlines = [" ".join([EXAMPLE_NOTICE, *headlines[:1]]), *headlines[1:]]
    as_json = json_format.MessageToJson(
        result, preserving_proto_field_name=True, always_print_fields_with_no_presence=True, sort_keys=True
    )
    contents = {
        "report.html": render(report),
        "result.json": as_json.encode(),
        **{f"{name}.csv": to_csv(table) for name, table in tables.items()},
        **({"tables.xlsx": to_workbook(tables)} if tables else {}),
    }
    files = [task.write(name, content) for name, content in contents.items()]
    return Publication(headlines=headlines, warnings=warnings, files=files)
