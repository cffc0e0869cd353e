"""The templates, and the words that they put values into."""

from datetime import UTC
from functools import cache
from typing import Any
from urllib.parse import quote

import jinja2
from google.protobuf.timestamp_pb2 import Timestamp
from markupsafe import Markup

from epiplan.geography import states
from epiplan.tabular.tables import EXAMPLE_NOTICE
from epiplan.text import comparison
from epiplan.text.wording import count
from epiplan.v1.admin_pb2 import Role
from epiplan.v1.dataset_pb2 import DatasetKind
from epiplan.wire.messages import enum_name, state_name
from epiplan_web.forms import studies
from epiplan_web.forms.flags import in_page_terms
from epiplan_web.forms.texts import PRESENT

STATUS_WORDS = {
    "queued": "Waiting",
    "running": "Running",
    "succeeded": "Finished",
    "failed": "Failed",
    "cancelled": "Cancelled",
}


def render(template: str, **values: Any) -> str:
    return _environment().get_template(f"{template}.html").render(values)


def _time(time: Timestamp) -> Markup:
    """The page's script turns it into the reader's own time."""
    moment = time.ToDatetime(UTC).replace(microsecond=0)
    return Markup('<time datetime="{}">{}</time>').format(moment.isoformat(), f"{moment:%b %-d, %Y, %H:%M} UTC")


def _size(size: int) -> str:
    return f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{max(size / 1e3, 1):.0f} kB"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("epiplan_web"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {
        "time": _time,
        "zip": zip,
        "size": _size,
        "count": count,
        "segment": lambda text: quote(text, safe=""),
        "status": state_name,
        "place": states.state_name,
        "role": lambda role: enum_name(Role, role),
        "kind": lambda kind: enum_name(DatasetKind, kind),
        "study_title": studies.title_of,
        "plain": in_page_terms,
        "cells": comparison.cells,
    }
    environment.globals |= {
        "EXAMPLE_NOTICE": EXAMPLE_NOTICE,
        "KIND_TITLES": studies.KIND_TITLES,
        "PRESENT": PRESENT,
        "STATES": states.STATES,
        "STATUS_WORDS": STATUS_WORDS,
        "STUDIES": studies.STUDIES,
    }
    return environment
