from licensing.casework.models.case import Case, Decision, Note
from licensing.casework.models.check import Check
from licensing.casework.models.correspondence import Letter, Request, Return
from licensing.casework.models.license import CallSignSequence, TemporaryStay
from licensing.casework.models.notice import Notice, Petition

__all__ = [
    "CallSignSequence",
    "Case",
    "Check",
    "Decision",
    "Letter",
    "Note",
    "Notice",
    "Petition",
    "Request",
    "Return",
    "TemporaryStay",
]
