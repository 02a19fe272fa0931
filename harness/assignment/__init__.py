"""What is graded: the settings, the frozen cases, and the plan that holds them all."""
