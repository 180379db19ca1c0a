"""One module a CFR section. Findings are reported in the order of these imports."""

# ruff: noqa: F401, I001
from rules.sections import s22_702
