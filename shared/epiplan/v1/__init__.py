"""The messages and stubs generated from proto/epiplan/v1."""
