"""The files and headlines that every study's result becomes."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import orjson
import pandas as pd
from google.protobuf import json_format

from epiplan.report.blocks import Report
from epiplan.report.page import render
from epiplan.report.workbook import to_workbook
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.tabular.csv_text import labelled, to_csv
from epiplan.tabular.tables import EXAMPLE_NOTICE
from epiplan.v1.plan_outcome_pb2 import PlanOutcome
from epiplan.v1.solver_pb2 import StopReason
from epiplan.wire.messages import enum_name, optional

_DIGITS = 12
_BEYOND_ASCII = re.compile(r"[^\0-\x7f]+")


def publish(task: Task, result: Any, report: Report, tables: Mapping[str, pd.DataFrame]) -> Publication:
    """Writes report.html, result.json, NAME.csv for each table, and all the tables again as tables.xlsx.

    A result that lists its `plans` also gets plans.csv, whose columns are the same in every study.
    """
    example, (first, *later) = result.provenance.example, report.headlines
    if plans := getattr(result, "plans", None):
        tables = {**tables, "plans": _plans_table(plans)}
    tables = {name: labelled(_without_noise(table), example) for name, table in tables.items()}
    # A run of many parts shows only the first headline of each.
    headlines = [f"{EXAMPLE_NOTICE} {first}" if example else first, *later]
    contents = {
        "report.html": render(report, result.provenance),
        "result.json": _as_json(result),
        **{f"{name}.csv": to_csv(table) for name, table in tables.items()},
        "tables.xlsx": to_workbook(tables),
    }
    files = [task.write(name, content) for name, content in contents.items()]
    return Publication(headlines=headlines, warnings=dict.fromkeys(report.warnings), files=files)


def _plans_table(plans: Iterable[PlanOutcome]) -> pd.DataFrame:
    figures = ("deaths_averted", "admissions_averted", "outcome_averted", "dollars")
    return pd.DataFrame(
        {
            "plan": plan.name,
            "study_name": plan.study_name,
            **{name: optional(plan, name, np.nan) for name in figures},
            "checked": plan.checked,
            "stop_reason": enum_name(StopReason, plan.stop_reason) if plan.stop_reason else "",
            "gap": optional(plan, "gap", np.nan),
            "error": plan.error,
        }
        for plan in plans
    )


def _as_json(result: Any) -> bytes:
    """In ASCII, so that it reads the same in any encoding. Python's own encoder is slow when it indents."""
    fields = json_format.MessageToDict(
        result, preserving_proto_field_name=True, always_print_fields_with_no_presence=True
    )
    written = orjson.dumps(fields, option=orjson.OPT_INDENT_2 | orjson.OPT_SORT_KEYS)
    if written.isascii():
        return written
    return _BEYOND_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], written.decode()).encode()


def _without_noise(table: pd.DataFrame) -> pd.DataFrame:
    """The last digits of a float are rounding error, as in 0.30000000000000004."""

    def tidied(values: pd.Series) -> Any:
        if values.dtype.kind != "f":
            return values.array
        return np.array([float(f"{value:.{_DIGITS}g}") + 0 for value in values.tolist()])

    # By position, since two columns may share a name.
    tidy = pd.DataFrame(dict(enumerate(tidied(values) for _, values in table.items())))
    tidy.columns = table.columns
    return tidy
