"""Where to open opioid treatment facilities in one state, and how to share its budget among counties."""
