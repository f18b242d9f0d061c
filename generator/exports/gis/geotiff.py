"""heights.tif. A land that was brought with a place on Earth keeps it.

Any other is imaginary, but GIS tools need it to be somewhere. It is put in open sea in the Gulf of
Guinea: its south-west point is where the central meridian of UTM zone 31 north meets the equator.
A close-up lies where it does in the whole land.
"""

import shutil
from typing import BinaryIO

import numpy as np

from generator.exports.source import Source
from generator.georeference import IMAGINED_EPSG, Georeference
from generator.land.terrain import Terrain

CENTRAL_EASTING_M, NO_DATA, STRIP_ROWS = 500_000.0, -32768, 16
PROJECTED_CRS_KEYS = (1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1)  # all but the EPSG code


def imagined_place(terrain: Terrain) -> Georeference:
    pixel_m = terrain.spacing_m
    west_m = CENTRAL_EASTING_M + terrain.origin_m[0] - pixel_m / 2
    north_m = terrain.land.size_m[1] - terrain.origin_m[1] + pixel_m / 2
    transform = west_m, pixel_m, 0.0, north_m, 0.0, -pixel_m
    return Georeference(transform, (*PROJECTED_CRS_KEYS, IMAGINED_EPSG))


def write_geotiff(source: Source, out: BinaryIO) -> None:
    import rasterio  # GDAL takes tens of megabytes, which only its own files should cost

    from generator.coordinate_systems import crs_of

    terrain = source.terrain
    place, (rows, columns) = (
        terrain.georeference or imagined_place(terrain),
        terrain.heights_m.shape,
    )
    is_outside = terrain.land.unsurveyed_at(terrain.frame.points())
    with rasterio.Env(GDAL_CACHEMAX=2**22), rasterio.MemoryFile() as content:
        with content.open(
            "GTiff", columns, rows, 1, crs_of(place), rasterio.Affine.from_gdal(*place.transform),
            "float32", None if is_outside is None else NO_DATA, blockysize=STRIP_ROWS,
        ) as tiff:  # fmt: skip
            tiff.units = ["metre"]
            tiff.update_tags(TIFFTAG_SOFTWARE="Skerry", TIFFTAG_IMAGEDESCRIPTION=source.permalink)
            for top in range(0, rows, STRIP_ROWS):
                strip_m = terrain.heights_m[top : top + STRIP_ROWS]
                if is_outside is not None:
                    strip_m = np.where(is_outside[top : top + STRIP_ROWS], NO_DATA, strip_m)
                tiff.write(strip_m, 1, window=((top, top + len(strip_m)), (0, columns)))
        shutil.copyfileobj(content, out)
