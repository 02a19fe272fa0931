"""Running a solver on instances, and the studies of the lab report."""
