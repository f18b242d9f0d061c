from django.db import models
from django.utils import timezone


class KeptFile(models.Model):
    """A stored file that cannot be made again: a heightmap, or the original that it was read from.

    The row is written before the file and deleted after it, so no fault leaves a file unlisted.
    """

    path = models.CharField(max_length=128, unique=True)
    heightmap = models.CharField(max_length=48, blank=True, help_text="Empty for an original.")
    stored_bytes = models.BigIntegerField(default=0)
    is_lost = models.BooleanField(default=False)
    held_until = models.DateTimeField(
        default=timezone.now, help_text="While it is being stored, no upload points to it yet."
    )

    def __str__(self) -> str:
        return self.path
