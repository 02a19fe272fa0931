"""The `upload` folder: what goes back to the LMS, and where it goes."""

from __future__ import annotations

import io
import shutil
import zipfile
from pathlib import Path

from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.lms.gradebook import Gradebook
from harness.lms.systems import system_named
from harness.report.pages import ClassSummary

FOLDER, EARLIER, FEEDBACK = "upload", "upload-superseded", "feedback.zip"
NO_WAY_BACK = "Reports that are not in feedback.zip"
SECOND_UPLOAD = "If you have uploaded these grades before"


def set_aside(out: Path, inputs: list[Path]) -> None:
    """Empty the folder, so that not even an interrupted run leaves an old score to upload."""
    folder, kept = (out / FOLDER).resolve(), [path.resolve() for path in inputs]
    if folder in kept or (out / EARLIER).resolve() in kept:
        raise InputError(f"{folder} is where the files to upload go. Choose another --out.")
    old = [p for p in folder.glob("*") if not any(own.is_relative_to(p) for own in kept)]
    for path in old:
        (out / EARLIER).mkdir(exist_ok=True)
        if (target := out / EARLIER / path.name).is_dir():
            shutil.rmtree(target)
        path.replace(target)


def write_uploads(summary: ClassSummary, source: str, export: Gradebook | None, out: Path) -> None:
    """Write the files, and tell the summary what to do with each."""
    if export is not None:
        write_atomically(out / FOLDER / export.name, export.filled(summary, source))
        scale = f"scaled to {export.maximum.normalize():f}" if export.maximum else "unscaled"
        summary.uploads[f"{FOLDER}/{export.name}"] = (
            f"The grades, {scale}: {export.system.import_grades}."
        )
        if export.system.import_again and (out / EARLIER / export.name).exists():
            summary.note(SECOND_UPLOAD, export.system.import_again)
    system = system_named(source)
    if not system.import_feedback:
        return
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for row in summary.rows:
            if row.score is not None and row.handin and (name := row.handin.return_as):
                archive.writestr(name, system.feedback(name, out / row.folder))
            else:
                cause = "no score yet" if row.score is None else f"{system.name} takes none for it"
                summary.note(NO_WAY_BACK, f"{row.id}: {cause}.")
    write_atomically(out / FOLDER / FEEDBACK, data.getvalue())
    summary.uploads[f"{FOLDER}/{FEEDBACK}"] = f"The reports: {system.import_feedback}."
