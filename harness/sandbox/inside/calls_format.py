"""The constants that both ends of a call agree on."""

UNASSIGNED = -1
FOREIGN = -2  # in place of a position: this is no value of that variable
MAX_STEPS = 20_000  # recorded for one call
MAX_TROUBLES = 10  # reported for one loading of a submission
