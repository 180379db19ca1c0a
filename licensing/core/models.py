from django.db import models


class FactChange(models.Model):
    """A change that may alter findings, written in the transaction that made it.

    The revalidation sweep turns these into runs.
    """

    class Kind(models.TextChoices):
        AIRPORTS = "airports"
        TERRAIN = "terrain"
        PLACES = "places"
        REGISTER = "register"

    kind = models.CharField(max_length=20, choices=Kind)
    description = models.CharField(max_length=300)
    # [south, west, north, east] in degrees around what changed; null is everywhere.
    areas = models.JSONField(null=True, blank=True)
    # Register changes only; null is every channel.
    frequencies_mhz = models.JSONField(null=True, blank=True)
    call_signs = models.JSONField(default=list, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.description
