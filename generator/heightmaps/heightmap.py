"""A heightmap as Skerry keeps it, and the file that holds it.

The name and the file's layout are frozen: links hold the one, and sites store the other.
"""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

import numpy as np

from generator.arrays import Grid, Shape
from generator.caches import Borrowed
from generator.georeference import Georeference
from generator.heightmaps.overviews import Overviews
from generator.numerics.bit_mask import BitMask

SIGNATURE = b"Skerry heightmap 1\n"
ALIGNMENT = 64  # bytes
STRIP_ROWS = 16
STEP_SAMPLES = 300  # rows and columns in which the step between levels is looked for


@dataclass(frozen=True)
class Heightmap(Borrowed):
    """Finite values on square cells, with the north row first. Make one with `Heightmap.of`."""

    name: str
    levels: Overviews = field(compare=False, repr=False)
    lowest: float
    highest: float
    georeference: Georeference | None
    # The points outside a study area. Their values are made up.
    unsurveyed: BitMask | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(
        cls,
        values: Grid,
        georeference: Georeference | None = None,
        unsurveyed: BitMask | None = None,
    ) -> "Heightmap":
        levels = Overviews([np.ascontiguousarray(values, "<f4")])
        lowest, highest = float(levels[0].min()), float(levels[0].max())
        name = _name(levels[0], georeference, unsurveyed)
        return cls(name, levels, lowest, highest, georeference, unsurveyed)

    @classmethod
    def open(cls, path: Path) -> "Heightmap":
        """A stored heightmap, mapped into memory so that only the parts in use are ever read."""
        with path.open("rb") as file:
            if file.readline(len(SIGNATURE)) != SIGNATURE:
                raise ValueError("This is not a stored heightmap.")
            header, offset = json.loads(file.readline()), file.tell()
            rest, levels = np.asarray(np.memmap(file, np.uint8, "r", offset)), []
        for rows, columns in header["shapes"]:
            levels.append(rest[: 4 * rows * columns].view("<f4").reshape(rows, columns))
            rest = rest[4 * rows * columns :]
        rows, columns = levels[0].shape
        unsurveyed = BitMask(rest.reshape(rows, -1), columns) if len(rest) else None
        place = header["georeference"]
        place = place and Georeference._make([*map(tuple, place[:3]), place[3]])
        ends = header["lowest"], header["highest"]
        return cls(header["name"], Overviews(levels), *ends, place, unsurveyed)

    def write(self, out: BinaryIO) -> None:
        header = {
            "name": self.name,
            "shapes": self.levels.shapes,
            "lowest": self.lowest,
            "highest": self.highest,
            "georeference": self.georeference,
        }
        start = SIGNATURE + json.dumps(header).encode()
        out.write(start + b" " * (-(len(start) + 1) % ALIGNMENT) + b"\n")
        for piece in self.levels.pieces():
            out.write(piece.data)
        if self.unsurveyed:
            out.write(self.unsurveyed.bits.data)

    @property
    def values(self) -> Grid:
        return self.levels[0]

    @property
    def shape(self) -> Shape:
        return len(self.values), self.values.shape[1]

    @cached_property
    def step(self) -> float:
        """The usual difference between neighbouring levels, which shows as terraces if large."""
        rows, columns = (max(side // STEP_SAMPLES, 1) for side in self.shape)
        steps = np.sort(np.diff(np.unique(self.values[::rows, ::columns])))
        return float(steps[len(steps) // 2]) if len(steps) > 4 else 0.0


def _name(values: Grid, georeference: Georeference | None, unsurveyed: BitMask | None) -> str:
    digest = hashlib.sha256(json.dumps([values.shape, georeference]).encode())
    for first in range(0, len(values), STRIP_ROWS):
        digest.update((values[first : first + STRIP_ROWS] + np.float32(0)).data)  # −0 counts as 0
    if unsurveyed:
        digest.update(unsurveyed.bits.data)
    return f"{values.shape[1]}x{len(values)}-{digest.hexdigest()[:32]}"
