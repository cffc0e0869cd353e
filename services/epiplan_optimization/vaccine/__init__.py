"""Chooses vaccination sites and doses: DELPHI-V-OPT of Bertsimas and others."""
