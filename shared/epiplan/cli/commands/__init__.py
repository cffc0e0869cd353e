"""Each module here adds its commands to the groups of `epiplan.cli.app` when it is imported."""
