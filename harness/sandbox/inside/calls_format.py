"""The constants that both ends of a call agree on."""

UNASSIGNED = -1
FOREIGN = -2  # in place of a position: this is no value of that variable
MAX_STEPS = 20_000  # recorded for one call
AFTER_LAST_FUNCTION = 0  # in place of the line at which to stop loading a file
