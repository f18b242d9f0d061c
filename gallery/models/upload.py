from datetime import datetime, timedelta
from functools import cached_property
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from gallery.models.kept_file import KeptFile
from gallery.models.landscape import PUBLIC, Landscape, new_slug
from gallery.models.render import Render, Status
from generator import Recipe

LONGEST_FILE_NAME = 120
ORIGINAL_HOURS = 24


def is_public_heightmap(name: str) -> bool:
    """Whether someone who brought a heightmap shares it, or an entry of it is in the gallery."""
    return (
        Upload.objects.filter(heightmap=name, is_shared=True).exists()
        or Landscape.objects.filter(PUBLIC, heightmap=name).exists()
    )


class UploadQuerySet(models.QuerySet["Upload"]):
    def stored_bytes(self) -> int:
        """The bytes of these uploads' originals and heightmaps, counting each file once."""
        theirs = models.Q(pk__in=self.values("stored")) | models.Q(pk__in=self.values("original"))
        files = KeptFile.objects.filter(theirs, is_lost=False)
        return files.aggregate(total=models.Sum("stored_bytes", default=0))["total"]

    def for_pages(self) -> Self:
        return self.select_related("job", "stored").order_by("-created_at", "-pk")


class Upload(models.Model):
    """A file that someone brought. All who bring the same heights share one stored heightmap."""

    slug = models.CharField(max_length=32, unique=True, default=new_slug)
    file_name = models.CharField(max_length=LONGEST_FILE_NAME, blank=True)
    file_bytes = models.BigIntegerField(default=0)
    created_at = models.DateTimeField("brought", default=timezone.now)
    used_at = models.DateTimeField("last used", default=timezone.now, db_index=True)
    is_shared = models.BooleanField("shared", default=False)

    # It belongs either to a browser or to an account.
    keeper = models.CharField(max_length=64, blank=True, db_index=True)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="uploads"
    )
    # Whose quota it counts against besides, as keyed hashes.
    visitor = models.CharField(max_length=32, blank=True, db_index=True)
    address = models.CharField(max_length=32, blank=True, db_index=True)

    # What the worker is to do.
    original = models.ForeignKey(KeptFile, models.SET_NULL, null=True, related_name="+")
    job = models.OneToOneField(Render, models.SET_NULL, null=True, related_name="upload")
    chosen = models.JSONField(default=dict, blank=True, help_text="Interpretations asked for.")
    wanted = models.CharField(max_length=48, blank=True, help_text="The heightmap a link names.")

    # What came of it. These stay in use while it is read again.
    heightmap = models.CharField(max_length=48, blank=True, db_index=True)
    stored = models.ForeignKey(KeptFile, models.PROTECT, null=True, related_name="+")
    reading = models.JSONField(default=dict, blank=True)
    link = models.TextField(blank=True, help_text="Its recipe, with its owner's corrections.")
    # Set on a reading that was still in use when its file was read another way.
    later_reading = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")

    objects = UploadQuerySet.as_manager()

    def __str__(self) -> str:
        return self.file_name or "Unnamed file"

    def get_absolute_url(self) -> str:
        return reverse("uploaded", args=[self.slug])

    @cached_property
    def recipe(self) -> Recipe:
        return Recipe.from_link(self.link)

    @property
    def status(self) -> str:
        """The status of the upload's latest reading."""
        return self.job.status if self.job else Status.DONE

    @property
    def is_being_read(self) -> bool:
        return self.job is not None and self.job.is_unfinished

    @property
    def is_usable(self) -> bool:
        return self.stored is not None and not self.stored.is_lost

    @property
    def question(self) -> str:
        """Why its owner must say how to read it, while they still can."""
        return self.reading.get("question", "") if self.original_id else ""

    @property
    def stored_range(self) -> tuple[float, float]:
        """Of its heightmap's values. A sea that had no data lies under the file's own lowest."""
        own = self.reading["lowest_value"], self.reading["highest_value"]
        return tuple(self.reading.get("stored_range", own))

    @property
    def is_public(self) -> bool:
        return bool(self.heightmap) and is_public_heightmap(self.heightmap)

    @property
    def is_another_file(self) -> bool:
        """Whether it was brought for a link, and is not the heightmap that the link names."""
        return bool(self.wanted and self.heightmap) and self.wanted != self.heightmap

    @property
    def original_until(self) -> datetime | None:
        return self.created_at + timedelta(hours=ORIGINAL_HOURS) if self.original_id else None
