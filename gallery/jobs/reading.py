"""The job that decodes an upload. Its row is a Render, so it is claimed and swept like the rest."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.utils import timezone

from gallery.jobs import files, heightmaps, kept_files
from gallery.jobs.attempt import Attempt, Superseded
from gallery.limits.requesters import Requester
from gallery.limits.uploads import check_room
from gallery.models import KeptFile, Landscape, Render, Status, Upload
from gallery.models.landscape import new_slug
from gallery.models.upload import LONGEST_FILE_NAME, ORIGINAL_HOURS
from gallery.words import printable
from generator import Recipe, RecipeError
from generator.heightmaps.files import read_heightmap, reading_named
from generator.heightmaps.importing import recipe_for
from generator.heightmaps.reading import HeightmapError, Interpretation, OpenQuestion, Reading
from generator.recipe.heightmaps import SCALE_SETTINGS
from generator.work import stage

ORIGINAL_GONE = f"The file itself is kept for only {ORIGINAL_HOURS} hours. Bring it again."


def upload_of(attempt: Attempt) -> Upload:
    if upload := Upload.objects.filter(job__in=attempt.row).first():
        return upload
    raise Superseded


def read(upload: Upload, scratch: Path) -> Reading:
    with stage("Fetching the file", 0.0, 0.1):
        path = _fetch(upload, scratch / "original")
    with stage("Trying the ways to read it", 0.1, 0.5):
        if upload.wanted and (
            found := reading_named(upload.wanted, path, upload.file_name, upload.chosen)
        ):
            return found
    with stage("Reading the file", 0.5 if upload.wanted else 0.1, 0.9):
        return read_heightmap(path, upload.file_name, upload.chosen)


def _fetch(upload: Upload, path: Path) -> Path:
    content = upload.original and files.unless_gone(default_storage.open, upload.original.path)
    if not content:
        raise HeightmapError(ORIGINAL_GONE)
    with content, path.open("wb") as out:
        shutil.copyfileobj(content, out)
    return path


def write(upload: Upload, reading: Reading, scratch: Path) -> Path:
    """A small file can hold a large grid, so the quota is checked again here."""
    path = scratch / "heightmap"
    with stage("Storing", 0.9, 1.0), path.open("wb") as out:
        reading.heightmap.write(out)
    ownership = {"owner": upload.owner_id} if upload.owner_id else {"keeper": upload.keeper}
    if not Upload.objects.filter(heightmap=reading.heightmap.name, **ownership).exists():
        check_room(ownership, Requester(upload.visitor, upload.address), path.stat().st_size)
    return path


def store(reading: Reading, path: Path) -> KeptFile:
    name = reading.heightmap.name
    with path.open("rb") as content:
        return kept_files.store(heightmaps.path_of(name), File(content), name)


def record(attempt: Attempt, reading: Reading, kept: KeptFile) -> bool:
    """Point the upload to its stored heightmap. False if that has been deleted meanwhile."""
    with kept_files.locked():
        if not kept_files.release(kept):
            return False
        if upload := Upload.objects.filter(job__in=attempt.row).first():
            _update(upload, reading, kept)
    # Those that failed for want of this file may now be asked for again.
    failed = Render.objects.filter(heightmap=kept.heightmap, status=Status.FAILED)
    failed.update(status=Status.CANCELLED)
    return True


def _update(upload: Upload, reading: Reading, kept: KeptFile) -> None:
    row, is_changed = Upload.objects.filter(pk=upload.pk), upload.heightmap != kept.heightmap
    if upload.heightmap and is_changed:
        _set_aside_if_in_use(upload)
        row.update(is_shared=False)
    if is_changed or upload.reading != _in_json(reading):
        recipe = _with_corrections(upload, reading)
        size = min(recipe.size, settings.MAX_SIZE or recipe.size)
        row.update(link=recipe.replace(size=size).link)
    row.update(
        heightmap=kept.heightmap, stored=kept, reading=_in_json(reading), used_at=timezone.now()
    )


def _with_corrections(upload: Upload, reading: Reading) -> Recipe:
    """What its owner typed stays, unless the new reading has changed that very setting."""
    recipe, before = recipe_for(reading, upload.file_name), upload.reading.get("settings", {})
    for name in SCALE_SETTINGS if upload.heightmap else ():
        if before.get(name) == reading.settings.get(name):
            with suppress(RecipeError):
                recipe = recipe.replace(**{name: upload.recipe.changed.get(name)})
    return recipe


def _set_aside_if_in_use(upload: Upload) -> None:
    """Entries and shared links name the earlier reading, so it stays as an upload of its own."""
    if upload.is_shared or Landscape.objects.filter(heightmap=upload.heightmap).exists():
        earlier = Upload.objects.get(pk=upload.pk)
        earlier.pk, earlier.slug, earlier.job, earlier.original = None, new_slug(), None, None
        earlier.later_reading = upload
        earlier.save(force_insert=True)


def _in_json(reading: Reading) -> dict[str, Any]:
    heightmap = reading.heightmap
    return {
        "kind": reading.kind,
        "rows": heightmap.shape[0],
        "columns": heightmap.shape[1],
        "lowest_value": reading.own_range[0],
        "highest_value": reading.own_range[1],
        "stored_range": [heightmap.lowest, heightmap.highest],
        "has_place": reading.has_place,
        "settings": dict(reading.settings),
        "guessed": list(reading.guessed),
        "holes": reading.holes,
        "sea_points": reading.sea_points,
        "unsurveyed_points": reading.unsurveyed_points,
        "files": [printable(name)[-LONGEST_FILE_NAME:] for name in reading.files],
        "notes": list(reading.notes),
        "interpretations": _ways_in_json(reading.interpretations),
    }


def _ways_in_json(ways: Mapping[str, Interpretation]) -> dict[str, Any]:
    return {
        name: {
            "label": each.label,
            "options": list(map(list, each.options.items())),
            "chosen": each.chosen,
        }
        for name, each in ways.items()
    }


def give_up(attempt: Attempt, error: Exception) -> None:
    """A file that cannot be read should not fill a quota. One that was asked about stays."""
    unread = Upload.objects.filter(job__in=attempt.row, heightmap="")
    if isinstance(error, OpenQuestion):
        unread.update(
            reading={"question": error.cause, "interpretations": _ways_in_json(error.asked)}
        )
    else:
        unread.filter(reading={}).update(original=None)
