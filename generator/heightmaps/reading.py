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
    chosen: str  # empty while it is still to be answered


class OpenQuestion(HeightmapError):
    """A file that can be read once its owner has said how."""

    def __init__(self, cause: str, name: str, asked: Mapping[str, Interpretation]) -> None:
        self.cause, self.name, self.asked = cause, name, asked
        super().__init__(
            f"{cause} Say how to read it: {name} is {' or '.join(asked[name].options)}."
        )

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return OpenQuestion, (self.cause, self.name, self.asked)


@dataclass(frozen=True)
class Reading:
    heightmap: Heightmap
    kind: str  # such as “GeoTIFF, 32-bit floats”
    settings: Mapping[
        str, float | str
    ]  # of `imported`: always the spacing, and whatever else is needed
    guessed: tuple[str, ...] = ()  # those of the settings that the file does not tell
    holes: int = 0  # points that had no height, and were filled
    notes: tuple[str, ...] = ()  # whole sentences on what was converted or assumed
    interpretations: Mapping[str, Interpretation] = field(default_factory=dict)
    own_range: tuple[float, float] = (0.0, 0.0)  # the file's, before any sea was given a floor
    sea_points: int = 0  # that had no height, and became sea
    unsurveyed_points: int = 0  # that had none, and lie outside a study area
    has_place: bool = False  # on Earth
    files: tuple[str, ...] = ()  # the names of those that were used
