"""The file that a reader is given."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath

from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import check_expansion
from generator.heightmaps.reading import HeightmapError

HEAD_BYTES = 4096
LEADS_OUTSIDE = "It names a file or an address outside itself, which is never followed."


@dataclass(frozen=True)
class HeightFile:
    path: Path
    name: str
    choices: Choices
    scratch: Path  # a folder that lasts until the reading is done
    brought_bytes: int  # of all that was brought, before any unpacking
    sidecars: Mapping[str, bytes] = field(default_factory=dict)  # by their endings, such as “.hdr”

    @cached_property
    def size(self) -> int:
        return self.path.stat().st_size

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(HEAD_BYTES)

    @property
    def ending(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def check_expansion(self, decoded_bytes: int) -> None:
        check_expansion(decoded_bytes, min(self.size, self.brought_bytes))


@contextmanager
def decoding(format_name: str) -> Iterator[None]:
    """Put it round calls to a library. Given a damaged file, they raise errors of every type."""
    try:
        yield
    except (HeightmapError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.filename:  # the fault is the system's
            raise
        raise HeightmapError(f"This {format_name} is damaged or cut short.") from error
