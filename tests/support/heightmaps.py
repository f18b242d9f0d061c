"""One land with an off-centre peak, as other programs would write it."""

import io
import subprocess

import numpy as np
import tifffile
from PIL import Image

from tests.support.programs import require

SIDE, CELL_M, WEST_M, NORTH_M = 65, 30, 500_000, 5_200_000


def land_m(rows=SIDE, columns=SIDE):
    south, east = np.indices((rows, columns)) / np.reshape([rows - 1, columns - 1], (2, 1, 1))
    peak = np.exp(-((east - 0.75) ** 2 + (south - 0.2) ** 2) / 0.03)
    return (200 + 1500 * peak + 120 * east + 40 * np.sin(9 * south + 5 * east)).astype(np.float32)


def geotiff(heights_m, west_m=WEST_M, **options):
    """In UTM zone 32."""
    keys = [1, 1, 0, 3, 1024, 0, 1, 1, 3072, 0, 1, 32632, 3076, 0, 1, 9001]
    tags = [
        (33550, "d", 3, (CELL_M, CELL_M, 0)),
        (33922, "d", 6, (0, 0, 0, west_m, NORTH_M, 0)),
        (34735, "H", len(keys), keys),
    ]
    tifffile.imwrite(out := io.BytesIO(), heights_m, extratags=tags, **options)
    return out.getvalue()


def two_tiles(heights_m):
    """Its western and eastern halves, by their files' names."""
    half = heights_m.shape[1] // 2
    return {
        "west.tif": geotiff(heights_m[:, :half]),
        "east.tif": geotiff(heights_m[:, half:], WEST_M + half * CELL_M),
    }


def picture(pixels, format="PNG", **options):
    image = pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)
    image.save(out := io.BytesIO(), format, **options)
    return out.getvalue()


def stretched(heights_m, top, dtype):
    return np.rint((heights_m - heights_m.min()) / np.ptp(heights_m) * top).astype(dtype)


def gdal(program, options, source, target):
    command = [require(program), "-q", *options.split(), source, target]
    subprocess.run(command, check=True, capture_output=True)
    return target
