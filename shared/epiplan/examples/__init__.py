"""Example inputs. Each module has `write_example(folder)`, and in `SPEC` the options to plan it with."""
