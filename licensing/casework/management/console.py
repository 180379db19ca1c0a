"""What the commands that print findings share."""

import sys
from datetime import date


def day(text: str) -> date:
    """An argument type: argparse names it in its error."""
    return date.fromisoformat(text)


def printable(text: str) -> str:
    """Without control characters, or any that this console cannot show."""
    encoding = sys.stdout.encoding or "utf-8"
    plain = "".join(char if char.isprintable() else " " for char in text)
    return plain.encode(encoding, "replace").decode(encoding)
