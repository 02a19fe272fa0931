"""The tables of tasks that harness.tasks once held."""

from harness.assignment.forms import tasks_of

BY_FORM = {form: tasks_of(form) for form in ("template", "programs")}
PROGRAMS = BY_FORM["programs"]
