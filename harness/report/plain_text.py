"""A result in plain words, for the terminal, pytest and Gradescope."""

from __future__ import annotations

import textwrap

from harness.common.text import counted, listing, points, printable
from harness.report.by_hand import as_marked, filled, line_comments
from harness.results.records import (
    Adjustment,
    CheckResult,
    Code,
    Figure,
    Notice,
    Place,
    Result,
    Slip,
    TaskResult,
)
from harness.results.result import (
    first_lost,
    first_to_fix,
    is_unwritten,
    leading_notice,
    lost_checks,
    place_of,
)

WIDTH = 96
LONG_SNIPPET = 15  # lines; more would push the advice off the screen
TO_DO = "to do"
_STATUS_WORDS = {
    "failed": "failed",
    "crashed": "crashed",
    "timeout": "out of time",
    "not_attempted": "not attempted",
    "grader_error": "grader error",
}


def score_of(record: Result | TaskResult | CheckResult) -> str:
    return f"{points(record['score'])} / {points(record['max_score'])}"


def task_state(task: TaskResult) -> str:
    if task.get("manual"):
        return "not graded yet" if task["score"] is None else "graded by hand"
    if (first := first_lost(task)) is None:
        if task.get("credit_for") != "wrong_method":
            return "ok"
        return "algorithm not shown" if task.get("hides_method") else "another algorithm"
    if first.get("pending"):
        return "pending"
    if is_unwritten(task):
        return TO_DO
    if first["status"] == "not_attempted" and "line" in first:
        return "not finished"
    partly = any(check["status"] == "passed" for check in task["checks"])
    return _STATUS_WORDS[first["status"]] + (f' in "{first["title"]}"' if partly else "")


def task_points(task: TaskResult) -> str:
    """A task that is still to do shows what it is worth, and no zero."""
    if not is_unwritten(task) or task["score"]:  # which a marker may have given
        return points_text(task)
    return _in_points(task["max_score"])


def points_text(record: TaskResult | CheckResult) -> str:
    return f"{points(record['score'])} of {_in_points(record['max_score'])}"


def _in_points(amount: float) -> str:
    return f"{points(amount)} point{'s' * (amount != 1)}"


def task_notes(task: TaskResult) -> list[str]:
    """A few words beside its state."""
    notes = ["partial credit"] if task["score"] and "credit" in task else []
    lent = listing(task.get("stand_ins", ()))
    return [*notes, f"tested with a correct {lent}"] if lent else notes


def progress_text(result: Result) -> str:
    """Nothing, once every task has been begun."""
    tasks = [task for task in result["tasks"] if not task.get("manual")]
    if not (to_do := sum(map(is_unwritten, tasks))):
        return ""
    done = sum(task_state(task) == "ok" for task in tasks)
    to_fix = f", {len(tasks) - done - to_do} to fix" * (done + to_do < len(tasks))
    return f"{done} of {counted(len(tasks), 'task')} done{to_fix}, {to_do} to do."


def task_to_write(result: Result) -> TaskResult | None:
    """The next one, if nothing that has been written needs a fix first."""
    first = None if leading_notice(result) and not _is_blank(result) else first_to_fix(result)
    return first[0] if first and is_unwritten(first[0]) else None


def first_heading(result: Result) -> str:
    if task_to_write(result) is None:
        return "Fix this first"
    return "Start here" if _is_blank(result) else "Write this next"


def _is_blank(result: Result) -> bool:
    """Nothing is written, and nothing else is wrong."""
    is_sound = not any(notice.get("trouble") for notice in result["notices"])
    return is_sound and all(is_unwritten(task) or task.get("manual") for task in result["tasks"])


def place_text(place: Place) -> str:
    """In the form that terminals and editors make a link of."""
    if "cell" in place:
        return f"{place['file']} cell {place['cell']}, line {place['line']}"
    return f"{place['file']}:{place['line']}"


def slips_of(task: TaskResult) -> list[Slip]:
    """A result from before `slips` has one at most."""
    return task.get("slips") or ([task["slip"]] if "slip" in task else [])


def task_remarks(task: TaskResult) -> list[str]:
    remarks = []
    if any("fault" in slip for slip in slips_of(task)):
        said = "One small edit is needed here."
        remarks += [f"{place_text(slip)}: {slip.get('fault', said)}" for slip in slips_of(task)]
    elif slips := slips_of(task):
        edits = "One small fix" if len(slips) == 1 else "Small fixes"
        what = listing(f'"{title}"' for title in task["mends"]) if "mends" in task else "this task"
        if what:
            places = listing(map(place_text, slips))
            remarks.append(f"{edits} at {places} make{'s' * (len(slips) == 1)} {what} pass.")
    elif "suspect" in task:
        remarks.append(
            f"We suspect the code at {place_text(task['suspect'])}. That is only a guess."
        )
    if "stand_ins" in task:
        remarks.append(
            f"Tested with a correct {listing(task['stand_ins'])} in place of yours, so that you "
            "do not lose points twice for one bug."
        )
    if "fix_first" in task:
        causes, them = listing(task["fix_first"]), "them" if task["fix_first"][1:] else "it"
        remarks.append(f"Fix {causes} first: this task may fail because of {them}.")
    return remarks + ([task["credit"]] if "credit" in task else [])


def unwritten_text(task: TaskResult) -> str:
    first = task["checks"][0]
    place = f"It is at {place_text(task)}." if "line" in task else ""
    return " ".join(filter(None, (first["message"], place, first.get("hint"))))


def check_text(task: TaskResult, check: CheckResult, *, is_brief: bool = False) -> str:
    """What went wrong, what to try, and the smallest example.

    If `is_brief`, long code for an example that is drawn stays in the report.
    """
    if is_unwritten(task):
        return textwrap.fill(unwritten_text(task), WIDTH)
    paragraphs = [check["message"], *task_remarks(task)]
    if check["mistake"]:
        paragraphs.append(f"Likely bug: {check['mistake_title']}.")
    if "hint" in check:
        paragraphs.append(f"Next step: {check['hint']}")
    lines = [textwrap.fill(paragraph, WIDTH) for paragraph in paragraphs]
    if "line" in (place := place_of(task, check)) and not check.get("in_notice"):
        others = slips_of(task)[1:]
        lines += ["", *(_quoted(task, one, is_own=one is not task) for one in (place, *others))]
        lines += [f"{place_text(h)}: {_heading(h)}" for h in task.get("helpers", ()) if not others]
    if example := check.get("example"):
        lines += [""] * ("figures" in example)
        lines += [line for figure in example.get("figures", ()) for line in _figure_lines(figure)]
        if is_brief and "figures" in example and example["code"].count("\n") > LONG_SNIPPET:
            lines += [
                "",
                f"To run this example: cspgrade debug {task['id']}. Its code is in the report.",
            ]
        else:
            lines += ["", "Smallest example, ready to run:", ""]
            lines.append(textwrap.indent(example["code"], "    "))
        answers = {"Yours gave": example["returned"], "Expected": example["expected"]}
        for label, domains in (
            ("Your domains", example["yours"]),
            ("Right domains", example["legal"]),
        ):
            if domains:
                answers[label] = ", ".join(map(": ".join, zip(example["variables"], domains)))
        if after := example.get("assigned_after"):
            for label, values in (("Assigned", example["assigned"]), ("After it", after)):
                pairs = zip(example["variables"], values)
                answers[label] = ", ".join(f"{v} = {a}" for v, a in pairs if a) or "nothing"
        lines += ["", *(f"{label + ':':14} {text}" for label, text in answers.items() if text)]
    return "\n".join(lines).rstrip()


def _quoted(task: TaskResult, place: Place, *, is_own: bool) -> str:
    """With the line itself, if it is known to be the one and is among those shown."""
    shown = [task["code"], *task.get("helpers", ())] if is_own and "code" in task else []
    for code in shown:
        lines, at = code["text"].split("\n"), place["line"] - code["line"]
        is_there = (code["file"], code.get("cell")) == (place["file"], place.get("cell"))
        if is_there and 0 <= at < len(lines):
            return f"{place_text(place)}: {lines[at].strip()}"
    return place_text(place)


def _figure_lines(figure: Figure) -> list[str]:
    rows = [
        ["#" if cell is None else cell or "_" for cell in row] for row in figure.get("grid", ())
    ]
    width = max((len(cell) for row in rows for cell in row), default=1)
    lines = (" ".join(cell.center(width) for cell in row).rstrip() for row in rows)
    text = figure.get("text") or "\n".join(lines)
    if "\n" not in text:
        return [f"{figure['label']}: {text}"]
    return [f"{figure['label']}:", textwrap.indent(text, "    ")]


def _heading(code: Code) -> str:
    lines = map(str.strip, code["text"].split("\n"))
    return next((line for line in lines if not line.startswith("@")), "")


def amount_text(change: Adjustment) -> str:
    """What leads an adjustment's text. "0 points" would read as the score, so that is left out."""
    amount = change["points"]
    return f"{'+' * (amount > 0)}{points(amount)} points. " if amount else ""


def notice_text(notice: Notice) -> str:
    hint = [f"Next step: {notice['hint']}"] if "hint" in notice else []
    first, *rest = (textwrap.fill(text, WIDTH) for text in (notice["text"], *hint))
    quote = ["", textwrap.indent(notice["quote"], "    "), ""] if "quote" in notice else []
    return "\n".join([first, *quote, *rest])


def first_failure_text(result: Result, *, is_brief: bool = False) -> str:
    notice, first = leading_notice(result), first_to_fix(result)
    if first and task_to_write(result):
        return check_text(*first)
    if notice is not None and notice.get("fatal"):
        return notice_text(notice)
    texts = [notice and notice_text(notice), first and check_text(*first, is_brief=is_brief)]
    return "\n\n".join(text for text in texts if isinstance(text, str))


def marks(result: Result) -> list[str]:
    """What a person has said of the tasks that they marked."""
    return [
        f"{t['id']} ({points_text(t)}): {t['comment']}" for t in result["tasks"] if "comment" in t
    ]


def short_comment(result: Result) -> str:
    """The score, and the first thing to fix."""
    lines = [
        f"Score: {score_of(result)}.",
        *(change["text"] for change in result.get("adjustments", ())),
        *marks(result),
        *line_comments(result, quoted=False),
    ]
    said, lines = lines, []  # a person's words stay whole
    if notice := leading_notice(result):
        lines.append(f"Fix this first: {notice['text']} {notice.get('hint', '')}")
    elif first := first_to_fix(result):
        check = first[1]
        lines.append(f"{first_heading(result)}: {check.get('headline', check['message'])}")
        lines += [f"Next step: {check['hint']}"] if "hint" in check else []
    return "\n".join([*map(printable, said), *(printable(" ".join(x.split()), 300) for x in lines)])


def task_lines(result: Result) -> list[str]:
    width = max(len(task["id"]) for task in result["tasks"])
    return [
        f"  {task['id']:{width}}  {task_points(task):>18}  {task_state(task)}"
        + "".join(f" ({note})" for note in task_notes(task))
        for task in result["tasks"]
    ]


def report_text(result: Result) -> str:
    """The whole report."""
    result = as_marked(result)
    parts = [f"{result['title']}\nScore: {score_of(result)}"]
    parts += [
        filled(amount_text(change) + change["text"], WIDTH)
        for change in result.get("adjustments", ())
    ]
    parts += [*marks(result), *line_comments(result)]
    parts += [*map(notice_text, result["notices"]), "\n".join(task_lines(result))]
    if not any(notice.get("fatal") for notice in result["notices"]):
        first = first_to_fix(result)
        for task, check in sorted(lost_checks(result), key=lambda lost: lost != first):
            lead = f"{first_heading(result)}: " * ((task, check) == first)
            heading = f"{lead}{check['id']} ({points_text(check)})"
            parts.append(f"{heading}\n{'-' * len(heading)}\n{check_text(task, check)}")
    return printable("\n\n".join(parts))
