"""Made-up people and organizations."""

import time
from itertools import count

from allauth.mfa.totp.internal import auth as totp
from django.core import mail

from licensing.accounts import delivery, tokens
from licensing.accounts.models import Membership, Organization, User

PASSWORD = "correct horse battery"
TOTP_SECRET = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
_numbers = count(1)


def make_user(**fields):
    number = next(_numbers)
    defaults = {"email": f"user{number}@example.com", "name": f"User {number}"}
    return User.objects.create_user(**{"password": PASSWORD, **defaults, **fields})


def make_organization(**fields):
    defaults = {"name": f"Example Telephone {next(_numbers)}", "frn": "0001234567"}
    return Organization.objects.create(**{**defaults, **fields})


def make_member(organization=None, role="owner", **fields):
    """A user in the organization, or in a new one. `organization_of` gives it back."""
    user = make_user(**fields)
    organization = organization or make_organization()
    Membership.objects.create(user=user, organization=organization, role=role)
    return user


def organization_of(user):
    return user.memberships.get().organization


def make_staff(role="reviewer", second_factor=True, **fields):
    """Staff who can use the admin after `client.force_login`, or with a `totp_code()`."""
    user = make_user(staff_role=role, **fields)
    if second_factor:
        totp.TOTP.activate(user, TOTP_SECRET)
    return user


def totp_code(secret=TOTP_SECRET):
    return totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30))


def make_token(user):
    return tokens.issue(user, "Test")[1]


def sent_mail():
    """Deliver the outbox, and return every message that this test has sent."""
    while delivery.deliver_due():
        pass
    return mail.outbox
