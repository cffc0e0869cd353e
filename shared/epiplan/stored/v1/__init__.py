"""The messages generated from proto/epiplan/stored/v1."""
