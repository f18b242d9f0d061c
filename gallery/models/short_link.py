from django.db import models
from django.urls import reverse


class ShortLink(models.Model):
    """A short address for a long permalink. It is kept for good, since people pass it on."""

    code = models.CharField(max_length=16, unique=True, help_text="Random, so it tells nothing.")
    digest = models.CharField(max_length=64, unique=True, help_text="A link is too long to index.")
    link = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("short-link", args=[self.code])
