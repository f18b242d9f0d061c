"""heights.tif. The land is imaginary, but GIS tools need it to be somewhere.

It is put in open sea in the Gulf of Guinea: its south-west point is where the central meridian of
UTM zone 31 north meets the equator. A close-up lies where it does in the whole land.
"""

import io
from typing import BinaryIO

import tifffile

from generator.exports.source import Source

UTM_31_NORTH = 32631
CENTRAL_EASTING_M = 500_000.0

PIXEL_SCALE_TAG, TIE_POINT_TAG, GEO_KEYS_TAG, GDAL_METADATA_TAG = 33550, 33922, 34735, 42112
GEO_KEYS = {
    1024: 1,  # the model is projected
    1025: 1,  # a pixel is an area, so the tie point is an outer corner
    3072: UTM_31_NORTH,
    3076: 9001,  # lengths are in metres
}
HEIGHT_UNIT = (
    '<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">metre</Item></GDALMetadata>'
)


def write_geotiff(source: Source, out: BinaryIO) -> None:
    terrain = source.terrain
    pixel_m = terrain.spacing_m
    west_m = CENTRAL_EASTING_M + terrain.origin_m[0] - pixel_m / 2
    north_m = terrain.land_size_m[1] - terrain.origin_m[1] + pixel_m / 2
    directory = [1, 1, 0, len(GEO_KEYS)]
    for key, value in GEO_KEYS.items():
        directory += [key, 0, 1, value]
    content = io.BytesIO()  # tifffile wants a file to have a name, which a temporary one may lack
    tifffile.imwrite(
        content,
        terrain.heights_m,
        photometric="minisblack",
        rowsperstrip=16,
        description=source.permalink.encode(),
        software="Skerry",
        metadata=None,
        extratags=[
            (PIXEL_SCALE_TAG, "d", 3, (pixel_m, pixel_m, 0.0), True),
            (TIE_POINT_TAG, "d", 6, (0.0, 0.0, 0.0, west_m, north_m, 0.0), True),
            (GEO_KEYS_TAG, "H", len(directory), directory, True),
            (GDAL_METADATA_TAG, "s", 0, HEIGHT_UNIT, True),
        ],
    )
    out.write(content.getbuffer())
