"""Which rulebook gave a report."""

import hashlib
import json
from functools import cache
from pathlib import Path

from rules.parameters import Parameters

RULEBOOK = "47 CFR Part 22, text of 2016–2025, before FCC 25-77"


def fingerprint(parameters: Parameters | None = None) -> str:
    """A short digest that changes whenever a rule, a table or a parameter's value does."""
    parameters = parameters or Parameters()
    state = json.dumps([_source_digest(), parameters.values, parameters.strict_22_659])
    return hashlib.sha256(state.encode()).hexdigest()[:16]


@cache
def _source_digest() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()
