"""The parts of docs/rules.md that come from the code. Run this module to rewrite them."""

import re
from pathlib import Path

import rules
from rules.facts import Service, StationClass

PAGE = Path(__file__).resolve().parents[2] / "docs" / "rules.md"


def rule_rows():
    yield "| Id | Stations | Requirement |\n|---|---|---|"
    for rule in rules.catalog():
        classes = ", ".join(each.replace("_", " ") for each in rule.classes)
        binds = "all" if rule.classes == tuple(StationClass) else classes
        if rule.services != tuple(Service):
            binds += f", in {' or '.join(rule.services)}"
        yield f"| `{rule.id}` | {binds} | **{rule.title}.** {rule.summary} |"


def parameter_rows():
    yield "| Name | Value | Citation | Effective | Meaning |\n|---|---|---|---|---|"
    for row in rules.Parameters().listing():
        value = f"{row.value:,} {row.unit}"
        yield f"| `{row.name}` | {value} | {row.citation} | {row.effective} | {row.description} |"


def unchecked_rows():
    return (f"- {item}" for item in rules.NOT_CHECKED)


def brought_up_to_date(text):
    parts = {"rules": rule_rows, "parameters": parameter_rows, "not checked": unchecked_rows}
    for name, rows in parts.items():
        opening = f"<!-- generated: {name} -->\n"
        before, _, rest = re.split(f"({opening})", text)
        text = before + opening + "\n".join(rows()) + rest[rest.index("\n<!-- end -->") :]
    return text


if __name__ == "__main__":
    PAGE.write_text(brought_up_to_date(PAGE.read_text("utf-8")), "utf-8")
