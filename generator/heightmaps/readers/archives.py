"""The files that were brought: one with its sidecars, or a zip, tar or gzip of any number.

Only those that are wanted are unpacked, under names of our own.
"""

import gzip
import io
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import check_expansion
from generator.heightmaps.readers.height_file import HEAD_BYTES, LEADS_OUTSIDE, HeightFile, decoding
from generator.heightmaps.readers.names import sidecar_names
from generator.heightmaps.reading import HeightmapError

ZIP, GZIP, TAR = rb"PK\x03\x04|PK\x05\x06", rb"\x1f\x8b\x08", rb"(?s:.{257})ustar"
MOST_MEMBERS, MOST_DEPTH, CHUNK_BYTES = 1000, 2, 2**20
GZIP_HAS_EXTRA, GZIP_HAS_NAME = 4, 8
TOO_MANY = f"This archive holds more than {MOST_MEMBERS:,} files."
UNPACK = "Unpack it, and bring what is inside."


class Member(NamedTuple):
    size: int
    content: Path | Callable[[], Any]  # where it lies, or else what opens it
    is_packed: bool = False


class _ShortReads(io.FileIO):
    """tarfile would read a header of any length into memory."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or not 0 <= size <= 2 * CHUNK_BYTES:
            raise ValueError("A header is too long.")
        return super().read(size)


class Brought(ExitStack):
    def __init__(self, path: Path, name: str, scratch: Path, choices: Choices) -> None:
        super().__init__()
        self.choices, self.size, self.members = choices, path.stat().st_size, dict[str, Member]()
        self._path, self._name, self._scratch = path, name, scratch
        self._unpacked_bytes = self._files = self._listed = 0
        self.is_archive = False

    def list_members(self) -> None:
        self._add(self._name, Member(self.size, self._path), 0)
        if not self.is_archive:
            wanted = sidecar_names(self._path.name)
            for beside in self._path.parent.glob("*.*"):
                if (ending := wanted.get(beside.name.lower())) and beside.is_file():
                    own_name = PurePosixPath(self._name).stem + ending
                    self.members[own_name] = Member(beside.stat().st_size, beside)

    def start_of(self, name: str, length: int = HEAD_BYTES) -> bytes:
        with decoding("archive"), _opened(self.members[name]) as content:
            return content.read(length)

    def sidecars_of(self, name: str) -> dict[str, str]:
        """Their names, by their endings."""
        wanted = sidecar_names(name)
        return {wanted[own.lower()]: own for own in self.members if own.lower() in wanted}

    def check_room(self, names: list[str]) -> None:
        sizes = (each.size for name in names if (each := self.members[name]).is_packed)
        check_expansion(self._unpacked_bytes + sum(sizes), self.size)

    def file(self, name: str, has_sidecars: bool = True) -> HeightFile:
        path = self._unpacked(self.members[name])
        self.members[name] = Member(self.members[name].size, path)
        beside = self.sidecars_of(name) if has_sidecars else {}
        sidecars = {ending: self.start_of(own, CHUNK_BYTES) for ending, own in beside.items()}
        short = PurePosixPath(name).name
        return HeightFile(path, short, self.choices, self._scratch, self.size, sidecars)

    def _add(self, name: str, member: Member, depth: int) -> None:
        self._listed += 1
        if self._listed > MOST_MEMBERS + 1:
            raise HeightmapError(TOO_MANY)
        with decoding("archive"), _opened(member) as content:
            head = content.read(HEAD_BYTES)
        is_nested = depth and not re.search(r"\.(zip|t?gz|tar)$", name, re.IGNORECASE)
        if is_nested or depth >= MOST_DEPTH or not re.match(b"|".join((ZIP, GZIP, TAR)), head):
            self.members[name] = member
            return
        self.is_archive, folder = True, f"{name}/" * bool(depth)
        path = self._unpacked(member)
        if re.match(GZIP, head):
            path = self._unpacked(Member(0, partial(gzip.open, path), True))
            with path.open("rb") as file:
                if not re.match(TAR, file.read(HEAD_BYTES)):
                    own = _gzipped_name(head, name, bool(depth))
                    self.members[own] = Member(path.stat().st_size, path)
                    return
        with decoding("archive"):
            inside = list(self._in_zip(path) if re.match(ZIP, head) else self._in_tar(path))
        for own, each in inside:
            if re.search(r"^([/\\]|\w:)|(^|[/\\])\.\.[/\\]", own):
                raise HeightmapError(LEADS_OUTSIDE)
            if each.size and not re.search(r"(^|/)(\.[^./]|__MACOSX/)", own):
                self._add(folder + own.removeprefix("./"), each, depth + 1)

    def _in_zip(self, path: Path) -> Iterator[tuple[str, Member]]:
        _check_directory(path)
        archive = self.enter_context(zipfile.ZipFile(path))
        for each in archive.infolist():
            if each.filename in ("[Content_Types].xml", "META-INF/manifest.xml"):
                raise HeightmapError(
                    "This is an office document. If it holds heights, save it as CSV."
                )
            if each.flag_bits & 1:
                raise HeightmapError(f"This zip needs a password. {UNPACK}")
            # zipfile sets no bound on what one read of the other methods may unpack.
            if each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise HeightmapError(f"This zip is not packed by deflate. {UNPACK}")
            yield each.filename, Member(each.file_size, partial(archive.open, each), True)

    def _in_tar(self, path: Path) -> Iterator[tuple[str, Member]]:
        file = self.enter_context(_ShortReads(path))
        archive = self.enter_context(tarfile.TarFile(fileobj=file))
        listed = list(islice(archive, MOST_MEMBERS + 1))
        if len(listed) > MOST_MEMBERS:
            raise HeightmapError(TOO_MANY)
        for each in listed:
            if each.issym() or each.islnk():
                raise HeightmapError(LEADS_OUTSIDE)
            if each.isfile():
                yield (
                    each.name,
                    Member(each.size, partial(archive.extractfile, each), each.issparse()),
                )

    def _unpacked(self, member: Member) -> Path:
        if isinstance(member.content, Path):
            return member.content
        check_expansion(self._unpacked_bytes + member.is_packed * member.size, self.size)
        self._files += 1
        path = self._scratch / f"unpacked-{self._files}"
        with decoding("archive"), _opened(member) as content, path.open("wb") as out:
            while chunk := content.read(CHUNK_BYTES):
                self._unpacked_bytes += member.is_packed * len(chunk)
                check_expansion(self._unpacked_bytes, self.size)
                out.write(chunk)
        return path


def _opened(member: Member) -> IO[bytes]:
    return member.content.open("rb") if isinstance(member.content, Path) else member.content()


def _check_directory(path: Path) -> None:
    """zipfile reads the whole list of members as it opens an archive."""
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 2**16 - 200, 0))
        tail = file.read()
    is_zip64 = b"PK\x06\x06" in tail
    end = tail.rindex(b"PK\x06\x06" if is_zip64 else b"PK\x05\x06")
    field = tail[end + 40 : end + 48] if is_zip64 else tail[end + 12 : end + 16]
    if int.from_bytes(field, "little") > CHUNK_BYTES:
        raise HeightmapError(TOO_MANY)


def _gzipped_name(head: bytes, name: str, is_nested: bool) -> str:
    if not is_nested and head[3] & (GZIP_HAS_EXTRA | GZIP_HAS_NAME) == GZIP_HAS_NAME:
        return head[10:].partition(b"\0")[0].decode("latin-1")
    return re.sub(r"\.gz$", "", name, flags=re.IGNORECASE)
