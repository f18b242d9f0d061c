"""Bringing a heightmap, and what its owner can do with it."""

import logging
import secrets
from collections.abc import Mapping
from typing import NamedTuple

from django.core.files import File
from django.db import Error as DatabaseFault
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from gallery.jobs import kept_files, queue
from gallery.jobs.reading import ORIGINAL_GONE
from gallery.limits.admission import check_dimensions
from gallery.limits.allowances import charge
from gallery.limits.requesters import Requester
from gallery.limits.uploads import check_upload
from gallery.models import KeptFile, Landscape, Render, Upload
from gallery.refusals import Refusal, UploadRefused
from gallery.visitors import Visitor
from generator import Recipe, RecipeError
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
    present = {name: each["chosen"] for name, each in offered.items()}
    if (chosen := {**present, **asked}) == present:
        return
    with kept_files.locked():
        if not Upload.objects.filter(pk=upload.pk, original__isnull=False).exists():
            raise UploadRefused(ORIGINAL_GONE, status=409)
        Upload.objects.filter(pk=upload.pk).update(chosen=chosen, wanted="")
        queue.request_reading(upload)


def share(upload: Upload) -> None:
    Upload.objects.filter(pk=upload.pk).update(is_shared=True)


def _same_owners(upload: Upload) -> QuerySet[Upload]:
    """Its owner's uploads of this heightmap, itself among them."""
    same = Upload.objects.filter(heightmap=upload.heightmap).exclude(heightmap="")
    return same.filter(owner=upload.owner_id, keeper=upload.keeper)


def _dependents(heightmap: str, going: QuerySet[Upload]) -> QuerySet[Landscape]:
    """The entries that could not have been made without these uploads."""
    others = Upload.objects.filter(heightmap=heightmap).exclude(pk__in=going)
    if not heightmap or others.filter(is_shared=True).exists():
        return Landscape.objects.none()
    theirs = Q(owner=OuterRef("owner")) | Q(owner=None, keeper=OuterRef("keeper"))
    return Landscape.objects.filter(~Exists(others.filter(theirs)), heightmap=heightmap)


def entries_needing(upload: Upload) -> QuerySet[Landscape]:
    return _dependents(upload.heightmap, _same_owners(upload))


@transaction.atomic
def make_private(upload: Upload) -> None:
    """An entry in the gallery would keep it public, so those that rest on it are taken out."""
    entries_needing(upload).update(is_published=False)
    _same_owners(upload).update(is_shared=False)


class Consequences(NamedTuple):
    """What its owner is told beforehand."""

    entries: int  # lose their pictures if it is deleted
    published: int  # of those, leave the gallery
    withdrawn: int  # leave the gallery if it is made private


def consequences(upload: Upload) -> Consequences:
    entries = _dependents(upload.heightmap, Upload.objects.filter(pk=upload.pk))
    withdrawn = entries_needing(upload).filter(is_published=True)
    published = entries.filter(is_published=True)
    return Consequences(entries.count(), published.count(), withdrawn.count())


def delete(upload: Upload) -> None:
    """Entries keep their words and links, so that bringing the file again restores them."""
    with kept_files.locked():
        row = Upload.objects.filter(pk=upload.pk)
        for heightmap, job in list(row.values_list("heightmap", "job")):
            _dependents(heightmap, row).update(is_published=False)
            row.delete()
            Render.objects.filter(pk=job).delete()
    kept_files.tidy()
