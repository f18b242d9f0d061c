"""Bringing a heightmap, and correcting how it was read."""

import logging
import secrets
import shutil
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from tempfile import TemporaryFile

from django.core.files import File
from django.db import Error as DatabaseFault

from gallery.jobs import kept_files, queue
from gallery.jobs.reading import ORIGINAL_GONE
from gallery.limits.admission import check_dimensions
from gallery.limits.allowances import charge
from gallery.limits.requesters import Requester
from gallery.limits.uploads import check_upload
from gallery.models import KeptFile, Upload
from gallery.refusals import Refusal, UploadRefused
from gallery.visitors import Visitor
from generator import Recipe, RecipeError
from generator.heightmaps.importing import check_scale
from generator.recipe.errors import quoted

log = logging.getLogger(__name__)


def bring(content: File, name: str, visitor: Visitor, requester: Requester, wanted: str) -> Upload:
    """Store the file unread, and queue its reading. `wanted` is the heightmap that a link names."""
    check_upload(visitor, requester, content.size)
    original = _store_original(content)
    try:
        with kept_files.locked():
            check_upload(visitor, requester, content.size)  # others may have come meanwhile
            charge(requester, "upload", 1)
            upload = Upload.objects.create(
                file_name=name,
                file_bytes=content.size,
                original=original,
                wanted=wanted,
                visitor=requester.visitor,
                address=requester.address,
                **visitor.ownership,
            )
            queue.request_reading(upload)
    finally:
        kept_files.release(original)
    visitor.remember()
    return upload


@contextmanager
def together(files: Sequence[File], names: Sequence[str]) -> Iterator[tuple[File, str]]:
    """Files that were chosen together as one zip, and the name of the largest."""
    if len(files) == 1:
        yield files[0], names[0]
        return
    with TemporaryFile() as content:
        with zipfile.ZipFile(content, "w") as archive:
            for name, file in dict(zip(names, files, strict=True)).items():
                with archive.open(zipfile.ZipInfo(name), "w", force_zip64=file.size > 2**30) as out:
                    shutil.copyfileobj(file, out)
        whole = File(content, "together")
        whole.size = content.tell()
        content.seek(0)
        largest = max(zip(files, names, strict=True), key=lambda pair: pair[0].size)[1]
        yield whole, largest


def _store_original(content: File) -> KeptFile:
    try:
        return kept_files.store(f"originals/{secrets.token_hex(16)}", content)
    except DatabaseFault:
        raise
    except Exception as error:  # each storage back end has errors of its own
        log.warning("Storage took no upload: %s", error)
        raise Refusal("Storage is away just now.", status=503, retry_after_s=5) from error


def correct(upload: Upload, recipe: Recipe) -> None:
    check_dimensions(recipe)
    if (recipe.lowest, recipe.highest) != (upload.recipe.lowest, upload.recipe.highest):
        check_scale(recipe, *upload.stored_range)
    Upload.objects.filter(pk=upload.pk, heightmap=recipe.heightmap).update(link=recipe.link)
    upload.link, upload.recipe = recipe.link, recipe


def reinterpret(upload: Upload, asked: Mapping[str, str]) -> None:
    """Read the original again, with these choices in place of the present ones."""
    offered = upload.reading.get("interpretations", {})
    for name, option in asked.items():
        if name not in offered:
            raise RecipeError(name, f"This file has no interpretation called {quoted(name)}.")
        if option not in (options := dict(offered[name]["options"])):
            raise RecipeError(
                name, f"It must be one of {', '.join(options)}, not {quoted(option)}."
            )
    present = {name: each["chosen"] for name, each in offered.items() if each["chosen"]}
    if (chosen := {**present, **asked}) == present:
        return
    with kept_files.locked():
        if not Upload.objects.filter(pk=upload.pk, original__isnull=False).exists():
            raise UploadRefused(ORIGINAL_GONE, status=409)
        # What Skerry chose is chosen afresh, because it may not suit the new reading.
        own = {
            name: option
            for name, option in chosen.items()
            if upload.chosen.get(name) or name in asked
        }
        Upload.objects.filter(pk=upload.pk).update(
            chosen=chosen if upload.wanted else own, wanted=""
        )
        queue.request_reading(upload)
