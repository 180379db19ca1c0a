"""Made-up FCC files, with each value at its place in the FCC's layout of 2025."""

import zipfile
from collections import defaultdict

WIDTHS = {"HD": 59, "AD": 31, "EN": 30, "LO": 51, "AN": 38, "FR": 30, "EM": 16, "RA": 18, "PC": 23}
SUNDAY = "Sun Mar  1 09:00:00 EST 2020"
MONDAY = "Mon Mar  2 08:00:00 EST 2020"
TUESDAY = "Tue Mar  3 08:00:00 EST 2020"
NEXT_SUNDAY = "Sun Mar  8 09:00:00 EDT 2020"


def row(tag, uls_id, values):
    fields = {1: tag, 2: uls_id} | values
    return "|".join(str(fields.get(number, "")) for number in range(1, WIDTHS[tag] + 1))


def record(uls_id=1, call_sign="KNKK100", *, service="CR", status="A", erp=100, **changes):
    """A license with one central office at Ely, Nevada. `LO={22: "70.0"}` changes a column."""
    position = dict(zip(range(20, 28), (39, 14, "51.0", "N", 114, 53, "19.0", "W"), strict=True))
    rows = {
        "HD": {5: call_sign, 6: status, 7: service, 8: "01/15/2015", 9: "01/15/2025", 22: "Y"}
        | {35: "President", 43: "01/15/2015", 44: "01/15/2015"},
        "EN": {6: "L", 8: "Basin Telephone", 13: "7755550100", 15: "owner@example.com"}
        | {16: "1 Private Lane", 17: "Ely", 18: "NV", 22: "000", 23: "0001234567", 24: "C"},
        "LO": {7: "F", 9: 1, 12: "Radio Hill", 13: "ELY", 14: "WHITE PINE", 15: "NV", 19: "1962.0"}
        | position
        | {38: "1234567", 40: "32.0"},
        "AN": {7: 1, 8: 1, 11: "30.0", 12: "28.0", 16: "V", 17: "360.0", 18: "6.0", 20: "120.0"},
        "FR": {7: 1, 8: 1, 9: "FXCO", 11: "152.51000000", 17: erp, 27: 1},
        "EM": {6: 1, 7: 1, 8: "152.51000000", 10: "16K0F3E", 13: 1},
    }
    for tag, values in changes.items():
        rows[tag] = None if values is None else rows.get(tag, {}) | values
    return [row(tag, uls_id, values) for tag, values in rows.items() if values is not None]


def application(
    uls_id=1, file_number="0001000001", *, status="2", purpose="NE", received="02/01/2020", **rest
):
    detail = {3: file_number, 5: purpose, 6: status, 11: received, 16: "NE"}
    return record(uls_id, "", status="", HD={3: file_number}, AD=detail, **rest)


def radials(uls_id, haats, erps, frequency_number=1):
    return [
        row("RA", uls_id, {7: 1, 8: 1, 9: frequency_number, 12: 45 * n, 13: haat, 14: erp})
        for n, (haat, erp) in enumerate(zip(haats, erps, strict=True))
    ]


def members(*records, created=MONDAY, weekly=False, encoding="utf-8"):
    """The bytes of each member by name. With no `created`, there is no `counts`."""
    lines = defaultdict(list)
    for rows in records:
        for line in rows:
            lines[f"{line[:2]}.dat"].append(f"{line}\r\n".encode(encoding))
    files = {name: b"".join(rows) for name, rows in lines.items()}
    if created:
        folder = "licweekzipdata" if weekly else "licdayzipdata"
        counts = [f"File Creation Date: {created}"] + [
            f"{len(data.split(bytes([10]))) - 1:8} /home/pubacc/scripts/{folder}/{name}"
            for name, data in files.items()
        ]
        files["counts"] = "\r\n".join([*counts, ""]).encode()
    return files


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return path
