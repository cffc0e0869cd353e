"""One module for each publisher. Each `read(sheet)` returns an Extract, or None if the sheet is not theirs."""
