"""The file that a reader is given."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from generator.heightmaps.choices import Choices
from generator.heightmaps.reading import HeightmapError

HEAD_BYTES = 4096


@dataclass(frozen=True)
class Source:
    path: Path
    name: str
    choices: Choices
    projection: str = ""  # the text of a .prj file that was zipped with it

    @cached_property
    def size(self) -> int:
        return self.path.stat().st_size

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(HEAD_BYTES)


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
