"""Between GDAL's coordinate systems and the GeoTIFF keys in which a place is stored and named.

GDAL shows no keys, so they pass through a TIFF of one pixel. Importing this loads GDAL.
"""

import io
import json
import math
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
import rasterio
import rasterio.warp
import tifffile
from rasterio._err import CPLE_BaseError  # rasterio has no other name for GDAL's errors
from rasterio.crs import CRS
from rasterio.errors import CRSError

from generator.arrays import Array
from generator.georeference import DOUBLES_TAG, GEO_KEYS_TAG, TEXT_TAG, Georeference

GeoKeys = Mapping[int, int | str | tuple[float, ...]]
ESRI_TEXT = "ESRI PE String = "  # starts a key that holds a whole .prj


def hidden_tags(file: Path | io.BytesIO) -> tuple[GeoKeys, object]:
    """A TIFF's keys and its Orientation tag, neither of which GDAL shows.

    A heightmap's name is made from the keys as its file spells them, and GDAL would respell them.
    """
    with tifffile.TiffFile(file, is_lsm=False, is_ndpi=False, is_scanimage=False) as tiff:
        tags, text = tiff.pages.first.tags, ""
        keys, doubles = (np.ravel(tags.valueof(t, ()))[:1000] for t in (GEO_KEYS_TAG, DOUBLES_TAG))
        if tag := tags.get(TEXT_TAG):  # tifffile would strip it, and so shift its parts
            tiff.filehandle.seek(tag.valueoffset)
            text = tiff.filehandle.read(min(tag.count, 2**16)).decode("latin-1")
        place = Georeference((), tuple(keys), tuple(doubles), text)
        return unpacked(place), tags.valueof("Orientation")


def unpacked(place: Georeference) -> GeoKeys:
    keys: dict[int, int | str | tuple[float, ...]] = {}
    for start in range(4, min(len(place.geo_keys) - 3, 400), 4):
        key, tag, count, value = map(int, place.geo_keys[start : start + 4])
        if not all(0 <= number < 2**16 for number in (key, count, value)):
            continue
        if tag == DOUBLES_TAG:
            numbers = tuple(map(float, place.doubles[value : value + min(count, 16)]))
            if numbers and all(map(math.isfinite, numbers)):
                keys[key] = numbers
        elif tag == TEXT_TAG:
            keys[key] = plain_text(place.text[value : value + count].rstrip("|"))
        elif key and not tag:
            keys[key] = value
    return keys


def plain_text(text: str) -> str:
    """The text, cut short and with only the letters that TIFF allows."""
    return re.sub(r"[^ -~]", " ", text[:4000])


def keys_of(crs: CRS | None) -> GeoKeys:
    if not crs:
        return {}
    with rasterio.MemoryFile() as file, warnings.catch_warnings(action="ignore"):
        file.open("GTiff", 1, 1, 1, crs, dtype="uint8").close()
        return hidden_tags(io.BytesIO(file.read()))[0]


def crs_of(place: Georeference) -> CRS | None:
    if place.text.startswith(f"{ESRI_TEXT}GEOGCS"):  # GDAL would take it for a name
        with suppress(CRSError):
            return CRS.from_wkt(place.text.removeprefix(ESRI_TEXT).partition("|")[0])
    parts = (GEO_KEYS_TAG, "H", place.geo_keys), (DOUBLES_TAG, "d", place.doubles)
    tags = [
        (tag, kind, len(v), v, True) for tag, kind, v in (*parts, (TEXT_TAG, "s", place.text)) if v
    ]
    tifffile.imwrite(sample := io.BytesIO(), np.zeros((1, 1), np.uint8), extratags=tags)
    with (
        warnings.catch_warnings(action="ignore"),
        rasterio.MemoryFile(sample.getvalue()) as file,
        file.open(driver="GTiff") as tiff,
    ):
        return tiff.crs


def degrees_of(crs: CRS | None, x: Array, y: Array) -> Array | None:
    """Rows of (longitude, latitude).

    None if not every point is on a globe, as with a building site's own coordinates.
    """
    if not crs or not (crs.is_projected or crs.is_geographic):
        return None
    described = crs.to_dict(projjson=True)
    own_globe = json.dumps(described.get("base_crs", described))  # for another planet
    for globe in "OGC:CRS84", own_globe:
        with suppress(CPLE_BaseError, CRSError):
            degrees = np.transpose(rasterio.warp.transform(crs, globe, x, y))
            return degrees if (np.abs(degrees) <= (540, 90)).all() else None
    return None
