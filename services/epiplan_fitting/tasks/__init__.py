"""Adapts the science to messages: one module for each proto file, as `epiplan.task` describes."""
