"""The nation's people by age."""

#: Roughly. Surveys of drug use give their percentages for this age group.
SHARE_AGED_12_OR_OLDER = 0.85
