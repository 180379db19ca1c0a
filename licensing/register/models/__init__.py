from licensing.register.models.event import Event
from licensing.register.models.index import ListedStation, ListedTransmitter, SearchTerm
from licensing.register.models.license import License, LicenseVersion
from licensing.register.models.uls import UlsImport, UlsRecord

__all__ = [
    "Event",
    "License",
    "LicenseVersion",
    "ListedStation",
    "ListedTransmitter",
    "SearchTerm",
    "UlsImport",
    "UlsRecord",
]
