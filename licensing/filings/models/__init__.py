from licensing.filings.models.application import Application, Source, Status, Supplement
from licensing.filings.models.parts import DeclaredAerodrome, Exhibit, Link, Transmitter, Waiver
from licensing.filings.models.station import (
    CentralOfficeStation,
    InterofficeStation,
    Station,
    SubscriberStation,
)

__all__ = [
    "Application",
    "CentralOfficeStation",
    "DeclaredAerodrome",
    "Exhibit",
    "InterofficeStation",
    "Link",
    "Source",
    "Station",
    "Status",
    "SubscriberStation",
    "Supplement",
    "Transmitter",
    "Waiver",
]
