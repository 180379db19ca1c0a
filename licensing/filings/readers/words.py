"""Text, answers, dates and identifiers, as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime

from licensing.filings.readers.quantities import Unreadable, plain, quote

# What a database, a spreadsheet or UTF-8 cannot hold.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = re.compile("[\u200b\ufeff\u202a-\u202e\u2066-\u2069]")
_CALL_SIGN = re.compile(r"[AKNW][A-Z]{1,3}[0-9]{2,5}|[KW][A-Z][0-9]X[A-Z]{2}")
_ANSWERS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "x", "on"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "off"), False),
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATES = (
    r"(?P<y>[0-9]{4})[-/.](?P<m>[0-9]{1,2})[-/.](?P<d>[0-9]{1,2})(?:[t ]00:00(?::00)?)?",
    r"(?P<m>[0-9]{1,2})[-/](?P<d>[0-9]{1,2})[-/](?P<y>[0-9]{4})",
    r"(?P<m>[a-z]{3})[a-z]*\.? (?P<d>[0-9]{1,2}),? (?P<y>[0-9]{4})",
    r"(?P<d>[0-9]{1,2})[ -](?P<m>[a-z]{3})[a-z]*[ -](?P<y>[0-9]{4})",
)


def read_text(value: object, longest: int, *, one_line: bool = True) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        value = str(value).removesuffix(".0")
    if not isinstance(value, str):
        raise Unreadable(f"{quote(value)} is not text. Enter text, in quotation marks in JSON.")
    if len(value) <= 2 * longest:
        if found := _UNSTORABLE.search(value):
            code = f"U+{ord(found[0]):04X}"
            name = "a NUL character" if found[0] == "\0" else f"the unprintable character {code}"
            raise Unreadable(f"This text holds {name}. Remove it, or type the text again.")
        if not value.isascii():
            value = unicodedata.normalize("NFC", _INVISIBLE.sub("", value))
        value = " ".join(value.split()) if one_line else re.sub(r"\r\n?", "\n", value).strip()
    if len(value) > longest:
        raise Unreadable(f"{len(value):,} characters is too long. Use at most {longest:,}.")
    return value


def slug(text: str) -> str:
    """A name without its letter case, spaces and punctuation, to compare by."""
    return re.sub(r"[\W_]+", "_", text.casefold()).strip("_")


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_slug = {slug(candidate): candidate for candidate in known}
    matches = difflib.get_close_matches(slug(name[:100]), by_slug, n=1, cutoff=0.6)
    return by_slug[matches[0]] if matches else None


def read_answer(value: object) -> bool:
    if isinstance(value, bool):
        return value
    answer = _ANSWERS.get(str(value).strip().lower()) if isinstance(value, str | int) else None
    if answer is None:
        raise Unreadable(f"{quote(value)} is not an answer. Use true or false, or yes or no.")
    return answer


def read_date(value: object) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    text = plain(value[:60]).lower() if isinstance(value, str) else ""
    for pattern in _DATES:
        if match := re.fullmatch(pattern, text):
            try:
                month = int(match["m"]) if match["m"].isdigit() else _MONTHS.index(match["m"]) + 1
                day = date(int(match["y"]), month, int(match["d"]))
            except ValueError:
                break
            if 1900 <= day.year <= 2200:
                return day
    raise Unreadable(f"{quote(value)} is not a date. Write year, month and day, as 2026-03-31.")


def _ten_digits(text: str, what: str) -> str:
    digits = re.sub("[- ]", "", text)
    if not re.fullmatch("[0-9]{1,10}", digits):
        raise Unreadable(f"{quote(text)} is not {what}, which has 10 digits.")
    return digits.zfill(10)  # spreadsheets strip the zeros


def frn(text: str) -> str:
    return _ten_digits(text, "an FCC Registration Number")


def file_number(text: str) -> str:
    return _ten_digits(text, "a file number")


def asr_number(text: str) -> str:
    if slug(text) in ("n_a", "na", "none"):
        return ""
    if not re.fullmatch("[0-9]{7}", text):
        raise Unreadable(
            f"{quote(text)} is not an ASR number, which has 7 digits. "
            "Leave it blank until the structure is registered."
        )
    return text


def is_call_sign(text: str) -> bool:
    return _CALL_SIGN.fullmatch(text.upper()) is not None


def call_sign(text: str) -> str:
    if not is_call_sign(text):
        raise Unreadable(f"{quote(text)} is not a call sign. One looks like KNKA123.")
    return text.upper()
