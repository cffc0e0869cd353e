"""One module for each publisher. Each `read(sheet)` returns its extracts: none if the sheet is not theirs."""
