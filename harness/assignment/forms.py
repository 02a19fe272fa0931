"""The built-in assignments. Each is a package in tasks/, and is imported only when it is used."""

from functools import cache
from importlib import import_module

from harness.checks.task import Task, collected
from harness.common.paths import PACKAGE

DEFAULT = "template"


def form_names() -> list[str]:
    packages = sorted((PACKAGE / "tasks").glob("*/__init__.py"))
    return [path.parent.name.replace("_", "-") for path in packages]


@cache
def tasks_of(form: str) -> dict[str, Task]:
    """In the order in which a student should write them."""
    with collected():  # they are not the tasks of a course's file that is being run
        package = import_module(f"harness.tasks.{form.replace('-', '_')}")
    return {task.id: task for task in package.ASSIGNMENT}
