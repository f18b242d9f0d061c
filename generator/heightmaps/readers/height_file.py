"""The file that a reader is given. One in an archive is unpacked only if its path is asked for."""

import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO, Any

from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import check_expansion
from generator.heightmaps.reading import HeightmapError

HEAD_BYTES, CHUNK_BYTES = 4096, 2**20
LEADS_OUTSIDE = "It names a file or an address outside itself, which is never followed."


class Brought(ExitStack):
    """What all the files of one reading share. Closing it closes and deletes them."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self.size, self.unpacked_bytes, self.entries, self.files = size, 0, 0, 0
        self._scratch = self.enter_context(tempfile.TemporaryDirectory(prefix="skerry-"))

    def new_path(self, name: str = "copy") -> Path:
        """A place for a file, in an empty folder."""
        return Path(tempfile.mkdtemp(dir=self._scratch), name)

    def check_room(self, more_bytes: int) -> None:
        check_expansion(self.unpacked_bytes + more_bytes, self.size)


@dataclass(frozen=True, eq=False)
class HeightFile:
    full_name: str  # with its folders in an archive
    size: int
    content: Path | Callable[[], Any]  # where it lies, or else what opens it
    brought: Brought
    choices: Choices
    is_packed: bool = False
    sidecars: Mapping[str, "HeightFile"] = field(default_factory=dict)  # by their endings

    @property
    def name(self) -> str:
        return PurePosixPath(self.full_name).name

    @property
    def ending(self) -> str:
        return PurePosixPath(self.full_name).suffix.lower()

    @cached_property
    def head(self) -> bytes:
        return self.start(HEAD_BYTES)

    def start(self, length: int = CHUNK_BYTES) -> bytes:
        with decoding("archive"), self._open() as content:
            return content.read(length)

    def sidecar(self, ending: str) -> bytes:
        return self.sidecars[ending].start() if ending in self.sidecars else b""

    @cached_property
    def path(self) -> Path:
        if isinstance(self.content, Path):
            return self.content
        self.brought.check_room(self.is_packed * self.size)
        path = self.brought.new_path()
        with decoding("archive"), self._open() as content, path.open("wb") as out:
            while chunk := content.read(CHUNK_BYTES):  # a gzip does not tell its size
                self.brought.unpacked_bytes += self.is_packed * len(chunk)
                self.brought.check_room(0)
                out.write(chunk)
        return path

    def at(self, path: Path, **changes: Any) -> "HeightFile":
        """The same file, but with its content taken from `path`."""
        return replace(self, content=path, size=path.stat().st_size, is_packed=False, **changes)

    def check_expansion(self, decoded_bytes: int) -> None:
        check_expansion(decoded_bytes, min(self.size, self.brought.size))

    def _open(self) -> IO[bytes]:
        return self.content.open("rb") if isinstance(self.content, Path) else self.content()


@contextmanager
def decoding(format_name: str) -> Iterator[None]:
    """Turns a library's errors into a refusal. Given a damaged file, they raise every type."""
    try:
        yield
    except (HeightmapError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.filename:  # the fault is the system's
            raise
        raise HeightmapError(f"This {format_name} is damaged or cut short.") from error
