from django.db import models


class StorageMarker(models.Model):
    """The single row that names the marker file by which this site knows its own storage."""

    token = models.CharField(max_length=32)

    def __str__(self) -> str:
        return self.token
