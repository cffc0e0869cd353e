"""Reads declared tables from files, however people and spreadsheets have saved them."""

from epiplan_ingestion.plain.checking import Checked, Fault, check, describe_key, refuse
from epiplan_ingestion.plain.files import read_table, read_tables
from epiplan_ingestion.plain.formats import is_document, open_sheets
from epiplan_ingestion.plain.headers import Header, assume_header, find_header, recognise
from epiplan_ingestion.plain.sheet import Sheet, label
from epiplan_ingestion.plain.text import NotATableError

__all__ = [
    "Checked",
    "Fault",
    "Header",
    "NotATableError",
    "Sheet",
    "assume_header",
    "check",
    "describe_key",
    "find_header",
    "is_document",
    "label",
    "open_sheets",
    "read_table",
    "read_tables",
    "recognise",
    "refuse",
]
