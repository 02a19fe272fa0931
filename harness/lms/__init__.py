"""Downloads in, gradebooks and reports back out. `systems/` has one module for each LMS."""
