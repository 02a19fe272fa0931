"""The built-in assignments, one package each, written as a course would write them."""
