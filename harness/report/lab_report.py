"""An experiment's report: a page of plots above folded tables, the plots as files, and data.csv."""

from __future__ import annotations

import base64
import csv
import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from harness.common.files import write_atomically
from harness.common.text import for_spreadsheet
from harness.report.rendering import render

MARKERS = "osD^vPX"


class Point(NamedTuple):
    x: Any  # a number, or the name of a category
    y: float | None
    spread: float
    incomplete: bool  # some of its runs did not finish


@dataclass
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]


@dataclass
class Plot:
    name: str
    title: str
    x_label: str
    y_label: str
    series: dict[str, list[Point]]
    curves: dict[str, list[tuple[Any, Any]]] = field(default_factory=dict)  # in place of lines
    log: bool = False
    finding: str = ""  # one sentence


@dataclass
class LabReport:
    title: str
    method: str
    warnings: list[str]
    data: list[dict[str, Any]]
    parts: list[Table | Plot] = field(default_factory=list)


def write_lab_report(report: LabReport, solver: str, out: Path) -> None:
    images = {}
    for plot in report.parts:
        if isinstance(plot, Plot):
            drawn = _drawn(plot)
            images[plot.name] = base64.b64encode(drawn["png"]).decode()
            for kind, image in drawn.items():
                write_atomically(out / f"{plot.name}.{kind}", image)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(report.data[0]))
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in report.data)
    write_atomically(out / "data.csv", text.getvalue())
    write_atomically(
        out / "report.html", render("lab.html", report=report, images=images, solver=solver)
    )


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.8g}"
    return for_spreadsheet(value) if isinstance(value, str) else value


def _drawn(plot: Plot) -> dict[str, bytes]:
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    every = [point for points in plot.series.values() for point in points]
    categories = list(dict.fromkeys(p.x for p in every if isinstance(p.x, str)))
    for place, (label, points) in enumerate(plot.series.items()):
        shown = [p._replace(y=p.y or 0) for p in points if p.y or (p.y == 0 and not plot.log)]
        shift = 0.12 * (place - (len(plot.series) - 1) / 2)
        xs = [categories.index(p.x) + shift if categories else p.x for p in shown]
        ys = [p.y or 0 for p in shown]
        # A deviation may exceed its mean, which a logarithmic axis cannot show.
        below = [min(p.spread, 0.9 * y) for p, y in zip(shown, ys)]
        style: dict[str, Any] = {"color": f"C{place}", "marker": MARKERS[place % len(MARKERS)]}
        line = "" if categories or plot.curves else "-"
        errors = [below, [p.spread for p in shown]] if any(below) else None
        axes.errorbar(xs, ys, errors, linestyle=line, capsize=3, label=label, **style)
        for x, y, point in zip(xs, ys, shown):
            if point.incomplete:
                axes.plot(x, y, markerfacecolor="white", markersize=9, zorder=5, **style)
        if label in plot.curves:
            axes.plot(*zip(*plot.curves[label]), color=style["color"])
    if categories:
        axes.set_xticks(range(len(categories)), categories, parse_math=False)
        axes.set_xlim(-0.5, len(categories) - 0.5)
    elif all(isinstance(point.x, int) for point in every):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if plot.log and any(point.y for point in every):
        axes.set_yscale("log")
    axes.set(title=plot.title, xlabel=plot.x_label, ylabel=plot.y_label)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper")
    images = {"png": io.BytesIO(), "svg": io.BytesIO()}
    for kind, image in images.items():
        figure.savefig(image, format=kind, dpi=140)
    return {kind: image.getvalue() for kind, image in images.items()}
