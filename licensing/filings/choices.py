"""What each code is called on a page."""

from enum import StrEnum

from rules.facts import AerodromeKind, ApplicantKind, ExhibitKind, Purpose, Service, StationClass


def _labels(labels: dict[StrEnum, str]) -> dict[str, str]:
    return {str(code): label for code, label in labels.items()}


SERVICES = _labels(
    {
        Service.CONVENTIONAL: "Conventional rural radiotelephone",
        Service.BETRS: "Basic exchange telephone radio system (BETRS)",
        Service.PAGING: "Paging and radiotelephone",
    }
)
PURPOSES = _labels(
    {
        Purpose.NEW: "New license",
        Purpose.MODIFICATION: "Modification",
        Purpose.AMENDMENT: "Amendment",
        Purpose.RENEWAL: "Renewal",
        Purpose.RENEWAL_WITH_MODIFICATION: "Renewal with modification",
        Purpose.ADMINISTRATIVE_UPDATE: "Administrative update",
        Purpose.CANCELLATION: "Cancellation",
        Purpose.WITHDRAWAL: "Withdrawal",
        Purpose.NOTICE_OF_CONSTRUCTION: "Notice of construction",
        Purpose.EXTENSION: "Extension of time to build",
    }
)
APPLICANT_KINDS = _labels(
    {
        ApplicantKind.COMMON_CARRIER: "Common carrier",
        ApplicantKind.PROPOSED_COMMON_CARRIER: "Proposed common carrier",
        ApplicantKind.SUBSCRIBER: "Subscriber",
        ApplicantKind.OTHER: "Other",
    }
)
STATION_CLASSES = _labels(
    {
        StationClass.CENTRAL_OFFICE: "Central office",
        StationClass.INTEROFFICE: "Interoffice",
        StationClass.SUBSCRIBER: "Subscriber",
        StationClass.RELAY: "Relay",
        StationClass.BASE: "Base",
    }
)
EXHIBIT_KINDS = _labels(
    {
        ExhibitKind.LANDLINE_IMPRACTICABLE: "Why landline service is impracticable",
        ExhibitKind.INTERFERENCE: "Interference study",
        ExhibitKind.INTERCONNECTION: "Interconnection of central offices",
        ExhibitKind.ALTERNATIVES_INFEASIBLE: "Why existing radio or wire will not do",
        ExhibitKind.CENTRAL_OFFICE_INFEASIBLE: "Why a central office cannot serve it",
        ExhibitKind.BLOCKING_PROBABILITY: "Blocking probability",
        ExhibitKind.WHY_NOT_BETRS: "Why not BETRS",
        ExhibitKind.ENCOMPASSED_CONTOUR: "Contour inside the licensee's own",
        ExhibitKind.INTERFERENCE_CONSENT: "Consent to interference",
        ExhibitKind.QUIET_ZONE_NOTICE: "Quiet zone notice",
        ExhibitKind.POLAR_PLOT: "Polar plot",
        ExhibitKind.OTHER: "Other",
    }
)
AERODROME_KINDS = _labels({AerodromeKind.AIRPORT: "Airport", AerodromeKind.HELIPORT: "Heliport"})
DATUMS = {"NAD83": "NAD83", "WGS84": "WGS84 (GPS)", "NAD27": "NAD27 (older maps and licenses)"}
POLARIZATIONS = {
    "vertical": "Vertical",
    "horizontal": "Horizontal",
    "circular": "Circular",
    "right_hand_circular": "Right-hand circular",
    "left_hand_circular": "Left-hand circular",
    "elliptical": "Elliptical",
    "slant": "Slant",
    "dual": "Dual",
}
STATES = {
    "AL": "Alabama",
    "AK": "Alaska",
    "AS": "American Samoa",
    "AZ": "Arizona",
    "AR": "Arkansas",
    "CA": "California",
    "CO": "Colorado",
    "CT": "Connecticut",
    "DE": "Delaware",
    "DC": "District of Columbia",
    "FL": "Florida",
    "GA": "Georgia",
    "GU": "Guam",
    "HI": "Hawaii",
    "ID": "Idaho",
    "IL": "Illinois",
    "IN": "Indiana",
    "IA": "Iowa",
    "KS": "Kansas",
    "KY": "Kentucky",
    "LA": "Louisiana",
    "ME": "Maine",
    "MD": "Maryland",
    "MA": "Massachusetts",
    "MI": "Michigan",
    "MN": "Minnesota",
    "MS": "Mississippi",
    "MO": "Missouri",
    "MT": "Montana",
    "NE": "Nebraska",
    "NV": "Nevada",
    "NH": "New Hampshire",
    "NJ": "New Jersey",
    "NM": "New Mexico",
    "NY": "New York",
    "NC": "North Carolina",
    "ND": "North Dakota",
    "MP": "Northern Mariana Islands",
    "OH": "Ohio",
    "OK": "Oklahoma",
    "OR": "Oregon",
    "PA": "Pennsylvania",
    "PR": "Puerto Rico",
    "RI": "Rhode Island",
    "SC": "South Carolina",
    "SD": "South Dakota",
    "TN": "Tennessee",
    "TX": "Texas",
    "UM": "US Minor Outlying Islands",
    "UT": "Utah",
    "VT": "Vermont",
    "VI": "Virgin Islands",
    "VA": "Virginia",
    "WA": "Washington",
    "WV": "West Virginia",
    "WI": "Wisconsin",
    "WY": "Wyoming",
}
