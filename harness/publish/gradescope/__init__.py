"""The Gradescope autograder: making the bundle, and what runs inside it."""
