"""Zips and gzips. The one file that is wanted is unpacked, under a name of our own."""

import gzip
import re
import zipfile
from pathlib import Path, PurePosixPath
from typing import IO

from generator.heightmaps.raster import Raster, check_expansion
from generator.heightmaps.readers import ascii_grid, engine_zips, formats, tiff
from generator.heightmaps.readers.source import HEAD_BYTES, Source, decoding
from generator.heightmaps.readers.text import text_start
from generator.heightmaps.reading import HeightmapError

ZIP, EMPTY_ZIP, GZIP = b"PK\x03\x04", b"PK\x05\x06", b"\x1f\x8b\x08"
MOST_MEMBERS, MOST_OFFERED, LARGEST_DIRECTORY_BYTES = 1000, 50, 2**20
CHUNK_BYTES, LONGEST_NOTE = 2**20, 2**16
GZIP_HAS_EXTRA, GZIP_HAS_NAME = 4, 8
RAW_ENDINGS = {".hgt", ".r16", ".r32", ".raw", ".bil", ".bin", ".flt"}
TABLE_ENDINGS = {".csv", ".tsv", ".txt"}
NAMED_FOR_HEIGHTS = re.compile(r"height|elev|(?<![a-z])d[est]m(?![a-z])", re.IGNORECASE)


def is_archive(head: bytes) -> bool:
    return head.startswith((ZIP, EMPTY_ZIP, GZIP))


def read(source: Source, folder: Path) -> Raster:
    if source.head.startswith(GZIP):
        with decoding("gzip"), gzip.open(source.path) as packed:
            path = _copy(packed, folder, source.size)  # type: ignore[arg-type]
        return formats.read_raster(Source(path, _gzipped_name(source), source.choices))
    with decoding("zip"):
        _check_directory(source)
        archive = zipfile.ZipFile(source.path)
    with archive:
        members = _members(archive)

        def unpacked(name: str, projection: str = "") -> Source:
            check_expansion(members[name].file_size, min(members[name].compress_size, source.size))
            with decoding("zip"), archive.open(members[name]) as packed:
                path = _copy(packed, folder, source.size)
            return Source(path, PurePosixPath(name).name, source.choices, projection)

        def start_of(name: str, length: int = LONGEST_NOTE) -> bytes:
            if name not in members:
                return b""
            with decoding("zip"), archive.open(members[name]) as packed:
                return packed.read(length)

        for name in members:
            if name.endswith("README.txt") and engine_zips.is_ours(note := start_of(name)):
                return engine_zips.read(note, name.removesuffix("README.txt"), members, unpacked)
        ranks = {name: _rank(members[name], start_of(name, HEAD_BYTES)) for name in members}
        name = _choose(ranks, source)
        projection = start_of(f"{name.rpartition('.')[0]}.prj").decode("latin-1")
        return formats.read_raster(unpacked(name, projection))


def _check_directory(source: Source) -> None:
    """zipfile reads the whole list of members as it opens an archive."""
    with source.path.open("rb") as file:
        file.seek(max(source.size - LONGEST_NOTE - 200, 0))
        tail = file.read()
    is_zip64 = b"PK\x06\x06" in tail
    end = tail.rindex(b"PK\x06\x06" if is_zip64 else EMPTY_ZIP)
    field = tail[end + 40 : end + 48] if is_zip64 else tail[end + 12 : end + 16]
    if int.from_bytes(field, "little") > LARGEST_DIRECTORY_BYTES:
        raise HeightmapError(f"This zip holds more than {MOST_MEMBERS:,} files.")


def _members(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    members = {
        member.filename: member
        for member in archive.infolist()
        if member.file_size and not re.search(r"(^|/)(\.[^./]|__MACOSX/)", member.filename)
    }
    if len(members) > MOST_MEMBERS:
        raise HeightmapError(f"This zip holds more than {MOST_MEMBERS:,} files.")
    if "[Content_Types].xml" in members or "META-INF/manifest.xml" in members:
        raise HeightmapError("This is an office document. If it holds heights, save it as CSV.")
    if any(member.flag_bits & 1 for member in members.values()):
        raise HeightmapError("This zip needs a password. Unpack it, and bring what is inside.")
    # zipfile sets no bound on what one read of the other methods may unpack.
    methods = {member.compress_type for member in members.values()}
    if methods - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise HeightmapError(
            "This zip is not packed by deflate. Unpack it, and bring what is inside."
        )
    return members


def _rank(member: zipfile.ZipInfo, head: bytes) -> tuple[int, bool, int]:
    """Surveys come before pictures, which may be previews, and pictures before plain text."""
    reader, ending = formats.reader_for(head), PurePosixPath(member.filename).suffix.lower()
    if ending == ".ovr":  # GDAL's overviews of another file
        likelihood = 0
    elif reader in (tiff.read, ascii_grid.read) or ending in RAW_ENDINGS:
        likelihood = 3
    elif reader:
        likelihood = 2
    else:
        likelihood = int(ending in TABLE_ENDINGS and bool(re.search(r"\d", text_start(head) or "")))
    is_named = bool(NAMED_FOR_HEIGHTS.search(PurePosixPath(member.filename).name))
    return likelihood, is_named, member.file_size


def _choose(ranks: dict[str, tuple[int, bool, int]], source: Source) -> str:
    ranked = sorted(sorted(ranks), key=ranks.__getitem__, reverse=True)
    names = [name for name in ranked if ranks[name][0] or len(ranked) == 1][:MOST_OFFERED]
    if not names:
        raise HeightmapError("This zip holds no heights: none of its files is a heightmap.")
    if len(names) == 1:
        return names[0]
    shown = {"".join(c if c.isprintable() else "?" for c in name[-200:]): name for name in names}
    return shown[source.choices.ask("file", next(iter(shown)), {name: name for name in shown})]


def _copy(packed: IO[bytes], folder: Path, packed_bytes: int) -> Path:
    with (path := folder / "unpacked").open("wb") as out:
        while chunk := packed.read(CHUNK_BYTES):
            check_expansion(out.tell() + len(chunk), packed_bytes)
            out.write(chunk)
    return path


def _gzipped_name(source: Source) -> str:
    if source.head[3] & (GZIP_HAS_EXTRA | GZIP_HAS_NAME) == GZIP_HAS_NAME:
        return source.head[10:].partition(b"\0")[0].decode("latin-1")
    return re.sub(r"\.gz$", "", source.name, flags=re.IGNORECASE)
