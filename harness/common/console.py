"""All output goes through here, since any of it may hold student text."""

import click

from harness.common.text import for_console


def say(text: str = "", *, color: str | None = None, bold: bool = False) -> None:
    click.secho(for_console(text), fg=color, bold=bold or None)


def complain(text: str) -> None:
    click.secho(for_console(text), fg="red", err=True)


def remark(text: str) -> None:
    """For what is not the command's result, and so stays out of a pipe."""
    click.echo(for_console(text), err=True)
