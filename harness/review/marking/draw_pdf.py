"""Runs in a worker: from a PDF in base64 to a picture and the words of each page."""

import base64
import io
import json
import sys
from pathlib import Path

import pypdfium2

WIDTH = 1100  # pixels


def main() -> None:
    given = Path("document")
    pdf, pages = pypdfium2.PdfDocument(base64.b64decode(given.read_text())), []
    given.unlink()  # the worker's folder is small
    for number in range(min(len(pdf), int(sys.argv[1]))):
        page, picture = pdf[number], io.BytesIO()
        scale = WIDTH / max(page.get_width(), page.get_height() / 2)
        page.render(scale=scale).to_pil().convert("RGB").save(picture, "JPEG", quality=85)
        words = " ".join(page.get_textpage().get_text_bounded().split())
        pages.append([base64.b64encode(picture.getvalue()).decode(), words])
    Path("pages.json").write_text(json.dumps([len(pdf), pages]))


if __name__ == "__main__":
    main()
