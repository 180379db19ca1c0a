"""Made-up people and organizations."""

from itertools import count

from licensing.accounts import tokens
from licensing.accounts.models import Membership, Organization, User

PASSWORD = "correct horse battery"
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


def make_staff(role="reviewer", **fields):
    """Staff who can use the admin after `client.force_login`."""
    return make_user(staff_role=role, **fields)


def make_token(user):
    return tokens.issue(user, "Test")[1]
