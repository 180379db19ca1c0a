from django.db import models
from django.utils import timezone


class PostedForm(models.Model):
    """A form that was just acted on, kept briefly so that a double click acts once."""

    digest = models.CharField(max_length=64, primary_key=True)
    location = models.TextField()  # where the answer sent the browser
    posted_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.location
