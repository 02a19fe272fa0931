"""Independent seeds from one secret."""

import hashlib


def derive_seed(seed: int, *purpose: object) -> int:
    """A seed for one purpose. It reveals neither the original nor any other derived seed."""
    digest = hashlib.sha256(repr((seed, *purpose)).encode()).digest()
    return int.from_bytes(digest[:6], "big")
