from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from licensing.accounts import people
from licensing.accounts.models import User


class Command(BaseCommand):
    help = "Remove the authenticator app and recovery codes of someone who has lost them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *, email: str, **options: Any) -> None:
        try:
            user = User.objects.get_by_natural_key(email)
        except (User.DoesNotExist, UnicodeError):
            raise CommandError(f"No account has the address {email!r}.") from None
        if not people.reset_second_factor(user):
            raise CommandError(f"{user.email} has no second factor.")
        self.stdout.write(f"Removed the second factor of {user.email}, and told them by mail.")
