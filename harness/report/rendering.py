"""The Jinja2 environment. Whatever goes into an HTML template is escaped."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.common.paths import cache_folder
from harness.common.text import counted, listing, points
from harness.report.graph import layout
from harness.report.highlighting import highlighted
from harness.report.plain_text import place_text
from harness.results.playbacks import unpacked

if TYPE_CHECKING:
    import jinja2


@cache
def environment() -> jinja2.Environment:
    import jinja2

    class BestEffortCache(jinja2.FileSystemBytecodeCache):
        def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
            with suppress(OSError):
                os.makedirs(self.directory, exist_ok=True)
                super().dump_bytecode(bucket)

        def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
            with suppress(OSError, EOFError):
                super().load_bytecode(bucket)

    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html.j2"]),
        bytecode_cache=BestEffortCache(str(cache_folder() / "templates")),
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    made.filters.update(points=points, listing=listing, counted=counted, layout=layout)
    made.filters.update(highlighted=highlighted, place=place_text)
    made.filters["prefixed"] = lambda text, prefix: prefix + text
    made.filters["unpacked"] = unpacked
    made.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    made.globals["asset"] = _asset
    return made


def _asset(name: str) -> str:
    """A script or a style of ours, which is no template."""
    return (Path(__file__).with_name("templates") / name).read_text(encoding="utf-8")


def render(template: str, **values: Any) -> str:
    return environment().get_template(f"{template}.j2").render(values)
