import pandas as pd


def read(path):
    return pd.read_csv(path, dtype={"fips": str})


def edit(path, row, **values):
    """Changes cells of a CSV file; `row` counts data rows from 0."""
    table = pd.read_csv(path, dtype=str)
    for column, value in values.items():
        table.loc[row, column] = str(value)
    table.to_csv(path, index=False)
