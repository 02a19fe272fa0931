"""A playback as one short line of text, which is how a result holds it."""

import base64
import json
import zlib

from harness.results.records import Playback

FORMAT = "1:"
MAX_BYTES = 2_000_000


def packed(playback: Playback) -> str:
    text = json.dumps(playback, separators=(",", ":"))
    return FORMAT + base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def unpacked(text: str) -> Playback | None:
    """None if it is damaged, or of a later format."""
    if not text.startswith(FORMAT):
        return None
    try:
        data = base64.b64decode(text.removeprefix(FORMAT))
        playback: Playback = json.loads(zlib.decompressobj().decompress(data, MAX_BYTES))
    except (ValueError, zlib.error):
        return None
    return playback
