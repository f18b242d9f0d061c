"""What came of reading a file: the heightmap, its scale, and how the file was understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from generator.heightmaps.heightmap import Heightmap


class HeightmapError(ValueError):
    """A file that cannot be brought. The message is one line, and names the cause."""


@dataclass(frozen=True)
class Interpretation:
    """Something that the file leaves open, and which way it was taken."""

    label: str
    options: Mapping[str, str]  # value → label
    chosen: str


@dataclass(frozen=True)
class Reading:
    heightmap: Heightmap
    kind: str  # such as “GeoTIFF, 32-bit floats”
    settings: Mapping[str, float]  # of `imported`: always the spacing, and whatever else is needed
    guessed: tuple[str, ...] = ()  # those of the settings that the file does not tell
    holes: int = 0  # points that had no height
    notes: tuple[str, ...] = ()  # whole sentences on what was converted or assumed
    interpretations: Mapping[str, Interpretation] = field(default_factory=dict)
