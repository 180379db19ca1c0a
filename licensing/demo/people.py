"""The demo's accounts: one for each role."""

import base64
from typing import NamedTuple

from allauth.account.models import EmailAddress
from django.contrib.auth.hashers import check_password, make_password
from django.utils.crypto import salted_hmac

from licensing.accounts.models import Membership, Organization, Role, User
from licensing.core.errors import Refused

# The contact address of every organization that the demo makes.
MADE_UP_ADDRESS = "made-up-carrier@example.com"
APPLICANT = "Sample Mesa Telephone Cooperative"
NEIGHBOR = "Sample High Plains Radio"
_FRNS = {APPLICANT: "0099000010", NEIGHBOR: "0099000028"}


class Account(NamedTuple):
    key: str
    name: str
    description: str
    memberships: tuple[tuple[str, Role], ...] = ()
    staff_role: str = ""

    @property
    def email(self) -> str:
        return f"{self.key}@example.com"


ACCOUNTS = (
    Account("applicant", "Demo Applicant", "Applicant", ((APPLICANT, Role.OWNER),)),
    Account(
        "consultant",
        "Demo Consultant",
        "Editor for both companies",
        ((APPLICANT, Role.EDITOR), (NEIGHBOR, Role.EDITOR)),
    ),
    Account("viewer", "Demo Viewer", "Viewer", ((APPLICANT, Role.VIEWER),)),
    Account("neighbor", "Demo Neighbor", "Another applicant", ((NEIGHBOR, Role.OWNER),)),
    Account("reviewer", "Demo Reviewer", "Reviewer", staff_role=User.StaffRole.REVIEWER),
    Account("supervisor", "Demo Supervisor", "Supervisor", staff_role=User.StaffRole.SUPERVISOR),
    Account("auditor", "Demo Auditor", "Read-only staff", staff_role=User.StaffRole.READ_ONLY),
)


def password() -> str:
    """Derived from this installation's secret key, so it can be shown again but is not stored."""
    secret = salted_hmac("licensing.demo.password", "", algorithm="sha256").digest()
    letters = base64.b32encode(secret).decode().lower()
    return "-".join(letters[start : start + 4] for start in range(0, 16, 4))


def is_seeded() -> bool:
    return User.objects.filter(is_demo=True).exists()


def create_accounts() -> dict[str, User]:
    if taken := User.objects.filter(email__in=[account.email for account in ACCOUNTS]).first():
        raise Refused(
            f"{taken.email} is already someone's account here, and the demo needs that address. "
            "Set RURALRADIO_HOME to an empty folder for the demo."
        )
    organizations = {
        name: Organization.objects.create(name=name, frn=frn, contact_email=MADE_UP_ADDRESS)
        for name, frn in _FRNS.items()
    }
    # Hashing is slow on purpose, so the accounts share one password and one hash.
    hashed = make_password(password())
    users = {}
    for account in ACCOUNTS:
        user = users[account.key] = User.objects.create(
            email=account.email,
            name=account.name,
            staff_role=account.staff_role,
            password=hashed,
            is_demo=True,
        )
        EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
        for name, role in account.memberships:
            Membership.objects.create(user=user, organization=organizations[name], role=role)
    return users


def logins() -> list[tuple[str, str, str]]:
    """The role, address and password of each demo account that can still sign in."""
    users = User.objects.filter(is_demo=True, is_active=True)
    hashes = dict(users.values_list("email", "password"))
    fitting = {hashed for hashed in set(hashes.values()) if check_password(password(), hashed)}
    return [
        (
            account.description,
            account.email,
            password() if hashes[account.email] in fitting else "(its password was changed)",
        )
        for account in ACCOUNTS
        if account.email in hashes
    ]
