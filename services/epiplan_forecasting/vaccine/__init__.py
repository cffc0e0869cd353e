"""Runs DELPHI and DELPHI-V forward."""
