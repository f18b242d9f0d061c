"""Heights as 16-bit levels, and the grey PNG that holds them."""

from typing import BinaryIO, NamedTuple

import numpy as np
from PIL import Image

from generator.arrays import Array, Grid
from generator.exports.pictures.stills import png_text
from generator.exports.source import Source
from generator.work import in_bands

TOP_LEVEL = 65535
QUICK_PNG = 2  # higher compression takes several times as long, and terrain hardly shrinks


class HeightScale(NamedTuple):
    lowest_m: float
    highest_m: float

    @property
    def span_m(self) -> float:
        return self.highest_m - self.lowest_m

    def levels(self, heights_m: Grid) -> Array:
        """The nearest level to each height, little-endian."""
        levels = np.empty(heights_m.shape, "<u2")
        per_metre = TOP_LEVEL / (self.span_m or 1)

        def convert(first: int, stop: int) -> None:
            above_m = heights_m[first:stop].astype(np.float64) - self.lowest_m
            levels[first:stop] = np.clip(np.rint(above_m * per_metre), 0, TOP_LEVEL)

        in_bands(convert, len(levels))
        return levels


def write_heightmap(source: Source, out: BinaryIO) -> None:
    terrain, text = source.terrain_for("heightmap.png"), png_text(source)
    scale = HeightScale(*terrain.height_range_m)
    lengths_m = {**scale._asdict(), "spacing_m": terrain.spacing_m}
    if terrain.is_closeup:
        lengths_m["east_m"], lengths_m["south_m"] = terrain.origin_m
    if terrain is not source.terrain:
        lengths_m["sea_depth_m"] = -scale.lowest_m
    for name, metres in lengths_m.items():
        text.add_text(name, repr(metres))
    image = Image.fromarray(scale.levels(terrain.heights_m))
    image.save(out, "PNG", pnginfo=text, compress_level=QUICK_PNG)
