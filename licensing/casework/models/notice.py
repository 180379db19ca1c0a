"""Public notice, and the petitions that it invites (§§1.933, 1.939)."""

from datetime import date, timedelta

from django.conf import settings
from django.db import models


class Notice(models.Model):
    """One listing of a major filing as accepted. A major amendment brings another."""

    application = models.ForeignKey("filings.Application", models.PROTECT, related_name="notices")
    supplement = models.ForeignKey("filings.Supplement", models.PROTECT, related_name="+")
    published_on = models.DateField(db_index=True)
    petitions_due = models.DateField(
        null=True, help_text="Null where the operator has set no notice period."
    )

    class Meta:
        ordering = ["-published_on", "-id"]

    def __str__(self) -> str:
        return f"Public notice of {self.published_on}"

    @property
    def grantable_on(self) -> date:
        return self.petitions_due + timedelta(days=1) if self.petitions_due else self.published_on


class Petition(models.Model):
    """A petition to deny."""

    application = models.ForeignKey("filings.Application", models.PROTECT, related_name="petitions")
    filed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    petitioner = models.CharField(max_length=200)
    grounds = models.TextField()
    filed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Petition of {self.petitioner}"
