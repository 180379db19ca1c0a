"""An exhibit's file, checked by size and by what it really is."""

import re
from pathlib import PurePosixPath
from typing import Any

from django.core.files import File

from licensing.core import limits
from licensing.core.errors import Invalid, Problem
from licensing.core.text import decode

# How each kind of file begins, and what its last bytes hold when it is whole.
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_JPEG = (b"\xff\xd8\xff", b"")
_BINARY = {
    ".pdf": (b"%PDF-", b"%%EOF"),
    ".png": (b"\x89PNG\r\n\x1a\n", b"IEND"),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".docx": _ZIP,
    ".xlsx": _ZIP,
}
_TEXT = (".txt", ".csv")
SUFFIXES = (*_BINARY, *_TEXT)


def read_attachment(upload: "File[Any]") -> tuple[str, bytes]:
    """A name that is safe in a header, and the content."""
    advice = "Compress it, or split it into several exhibits."
    content = upload.read(limits.EXHIBIT_BYTES + 1)
    limits.at_most_bytes(limits.EXHIBIT_BYTES, len(content), advice, "file")
    path = PurePosixPath((upload.name or "").replace("\\", "/"))
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise _refused(f"This kind of file is not accepted. Use one of: {', '.join(SUFFIXES)}.")
    if not content:
        raise _refused("The file is empty. Choose it again.")
    if not _is_whole(content, suffix):
        raise _refused(
            f"The file is named {suffix}, but it is something else or is cut short. "
            "Save it again from the program that made it."
        )
    stem = "".join(c if c.isprintable() else " " for c in re.sub(r'[":*?<>|]', " ", path.stem))
    return (" ".join(stem.split())[:150].strip(". ") or "exhibit") + suffix, content


def _is_whole(content: bytes, suffix: str) -> bool:
    if suffix in _BINARY:
        start, end = _BINARY[suffix]
        return content.startswith(start) and end in content[-70_000:]
    try:
        return "\0" not in decode(content)
    except Invalid:
        return False


def _refused(message: str) -> Invalid:
    return Invalid(Problem("file", message))
