"""47 CFR Part 22, Subpart F as pure functions: facts in, findings out."""

from rules.edition import RULEBOOK, fingerprint
from rules.engine import catalog, check
from rules.findings import NOT_CHECKED
from rules.parameters import Parameters

__all__ = ["NOT_CHECKED", "RULEBOOK", "Parameters", "catalog", "check", "fingerprint"]
