"""Lists the files that were brought: one with its sidecars, or those of a zip, tar or gzip."""

import gzip
import io
import os
import re
import tarfile
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from generator.heightmaps.readers.height_file import (
    CHUNK_BYTES,
    LEADS_OUTSIDE,
    HeightFile,
    decoding,
)
from generator.heightmaps.readers.names import sidecar_names
from generator.heightmaps.reading import HeightmapError

ZIP, GZIP, TAR = rb"PK\x03\x04|PK\x05\x06", rb"\x1f\x8b\x08", rb"(?s:.{257})ustar"
ARCHIVE = re.compile(b"|".join((ZIP, GZIP, TAR)))
MOST_FILES, MOST_ENTRIES = 1000, 4000  # entries include folders, and empty and hidden files
GZIP_HAS_EXTRA, GZIP_HAS_NAME = 4, 8
TOO_MANY = f"This archive holds more than {MOST_FILES:,} files, or its list of them is too long."
UNPACK = "Unpack it, and bring what is inside."


class _ShortReads(io.FileIO):
    """zipfile and tarfile would read a list of members, or a header, of any length into memory."""

    def read(self, size: int | None = -1, /) -> bytes:
        left = os.fstat(self.fileno()).st_size - self.tell()
        if (left if size is None or size < 0 else size) > CHUNK_BYTES:
            raise HeightmapError(TOO_MANY)
        return super().read(size)


def files_in(given: HeightFile) -> list[HeightFile]:
    """The file or its members, each with its sidecars. An archive in an archive is opened too."""
    if not ARCHIVE.match(given.head):
        wanted, stem = sidecar_names(given.path.name), PurePosixPath(given.name).stem
        beside = {
            ending: given.at(path, full_name=stem + ending)
            for path in given.path.parent.glob("*.*")
            if (ending := wanted.get(path.name.lower())) and path.is_file()
        }
        return [replace(given, sidecars=beside)]
    files = dict[str, HeightFile]()
    for file in _members(given, ""):
        is_archive = file.ending in (".zip", ".gz", ".tgz", ".tar") and ARCHIVE.match(file.head)
        inner = _members(file, f"{file.full_name}/") if is_archive else [file]
        files |= {each.full_name: each for each in inner}
    known = {name.lower(): file for name, file in files.items()}
    return [
        replace(file, sidecars={e: known[n] for n, e in sidecar_names(name).items() if n in known})
        for name, file in files.items()
    ]


def _members(archive: HeightFile, folder: str) -> list[HeightFile]:
    if re.match(GZIP, head := archive.head):
        packed = replace(archive, content=partial(gzip.open, archive.path), size=0, is_packed=True)
        name = re.sub(r"(?i)\.gz$", "", archive.full_name)
        if not folder and head[3] & (GZIP_HAS_EXTRA | GZIP_HAS_NAME) == GZIP_HAS_NAME:
            name = head[10:].partition(b"\0")[0].decode("latin-1")
        if not re.match(TAR, (archive := archive.at(packed.path, full_name=name)).head):
            return [archive]
    members, brought = [], archive.brought
    with decoding("archive"):
        for file in (_in_zip if re.match(ZIP, head) else _in_tar)(archive):
            if re.search(r"^([/\\]|\w:)|(^|[/\\])\.\.[/\\]", name := file.full_name):
                raise HeightmapError(LEADS_OUTSIDE)
            if file.size and not re.search(r"(^|/)(\.[^./]|__MACOSX/)", name):
                members.append(replace(file, full_name=folder + name.removeprefix("./")))
                brought.files += 1
            brought.entries += 1
            if brought.files > MOST_FILES or brought.entries > MOST_ENTRIES:
                raise HeightmapError(TOO_MANY)
    return members


def _in_zip(given: HeightFile) -> Iterator[HeightFile]:
    archive = zipfile.ZipFile(given.brought.enter_context(_ShortReads(given.path)))
    for each in archive.infolist():
        if each.filename in ("[Content_Types].xml", "META-INF/manifest.xml"):
            raise HeightmapError("This is an office document. If it holds heights, save it as CSV.")
        if each.flag_bits & 1:
            raise HeightmapError(f"This zip needs a password. {UNPACK}")
        # zipfile sets no bound on what one read of the other methods may unpack.
        if each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise HeightmapError(f"This zip is not packed by deflate. {UNPACK}")
        content = partial(archive.open, each)
        yield HeightFile(each.filename, each.file_size, content, given.brought, given.choices, True)


def _in_tar(given: HeightFile) -> Iterator[HeightFile]:
    archive = tarfile.TarFile(fileobj=given.brought.enter_context(_ShortReads(given.path)))
    for each in archive:
        if each.issym() or each.islnk():
            raise HeightmapError(LEADS_OUTSIDE)
        size, content = each.size * each.isfile(), partial(archive.extractfile, each)
        yield HeightFile(each.name, size, content, given.brought, given.choices, each.issparse())
