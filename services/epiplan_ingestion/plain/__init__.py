"""Reads declared tables from files, however people and spreadsheets have saved them."""

from epiplan_ingestion.plain.checking import Checked, Fault, check
from epiplan_ingestion.plain.files import read_table, read_tables
from epiplan_ingestion.plain.formats import open_sheets
from epiplan_ingestion.plain.headers import Header, find_header, recognise
from epiplan_ingestion.plain.sheet import Sheet

__all__ = [
    "Checked",
    "Fault",
    "Header",
    "Sheet",
    "check",
    "find_header",
    "open_sheets",
    "read_table",
    "read_tables",
    "recognise",
]
