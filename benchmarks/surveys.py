"""An 8193² GeoTIFF read and stored, against GDAL's bare decoding of it."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import rasterio

from benchmarks.harness import compare
from generator.heightmaps.files import read_heightmap
from tests.support.surveys import NO_DATA, hills_m, survey

SIDE = 8193


def _stored(path: Path) -> None:
    with tempfile.TemporaryFile() as out:
        read_heightmap(path).heightmap.write(out)


def _decoded(path: Path) -> None:
    with rasterio.open(path) as file:
        file.read(1)


def run() -> None:
    land_m = hills_m(SIDE, SIDE).astype(np.float32)
    land_m += np.random.default_rng(0).random(land_m.shape, np.float32)
    kinds = {"inland": land_m, "with a sea of no-data": np.where(land_m < 60, NO_DATA, land_m - 60)}
    with tempfile.TemporaryDirectory() as folder:
        for kind, heights_m in kinds.items():
            path = survey(
                Path(folder, "a.tif"), heights_m, nodata=NO_DATA, compress="lzw", tiled=True
            )
            compare(kind, partial(_stored, path), "GDAL", partial(_decoded, path), repeats=3)
