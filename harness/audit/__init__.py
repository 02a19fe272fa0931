"""Testing the grader itself: the samples, the audit, calibration, and the demo class."""
