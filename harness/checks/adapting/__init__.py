"""Reusing the template's tasks on a course's own CSP class."""
