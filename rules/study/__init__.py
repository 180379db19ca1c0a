"""The §22.567 interference study of one station against the register."""

from rules.study.encounters import MAX_SEARCH_KM, Encounter, contours_of
from rules.study.studies import RECORDS_MAX_AGE_DAYS, ChannelStudy, Study, study

__all__ = [
    "MAX_SEARCH_KM",
    "RECORDS_MAX_AGE_DAYS",
    "ChannelStudy",
    "Encounter",
    "Study",
    "contours_of",
    "study",
]
