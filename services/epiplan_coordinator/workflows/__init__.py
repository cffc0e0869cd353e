"""One workflow for each kind of run, found as `epiplan.task` finds tasks, by its spec message."""
