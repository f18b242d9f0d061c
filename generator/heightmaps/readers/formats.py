"""Tells the formats apart by their first bytes."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from generator.heightmaps.raster import Raster
from generator.heightmaps.readers import arrays, exr, pictures, raw, surveys, table, text_grids
from generator.heightmaps.readers.height_file import LEADS_OUTSIDE, HeightFile
from generator.heightmaps.readers.names import SIDECARS
from generator.heightmaps.readers.text import text_start
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile

T = TypeVar("T")
PICTURES: dict[bytes, Callable[[HeightFile], Raster]] = {
    rb"\x89PNG": pictures.read_png,
    rb"\xff\xd8\xff[\xc0-\xfe]": pictures.read_jpeg,
    rb"RIFF....WEBP": pictures.read_webp,
    rb"v/1\x01": exr.read,
    rb"\x93NUMPY": arrays.read,
}
PLACED_ENDINGS = {rb"\x89PNG": ".png", rb"\xff\xd8": ".jpg"}
WORLD_FILES = {".wld", ".pgw", ".pngw", ".jgw"}
CONVERT = "Convert it to a GeoTIFF first, with QGIS or gdal_translate."
UNREAD = {
    rb"%PDF-": "This is a PDF, which holds no heights.",
    rb"GIF8[79]a|BM....\0\0\0\0|8BPS\0": "Pictures of this kind cannot be read. Save it as a PNG.",
    rb"....ftyp": "This is a phone's photograph or a video, which holds no heights.",
    rb"glTF|solid \w": "This is a 3D model, and not a grid of heights.",
    rb"LASF": "This is a cloud of lidar points, and not a grid of heights. Make a GeoTIFF of it.",
    rb"SQLite format|\0\0\0\x0cjP  ": f"This GIS format cannot be read. {CONVERT}",
    rb".{0,999}<(VRTDataset|GDAL_WM|GDALTileIndex|WCS_GDAL|MRF_META)": LEADS_OUTSIDE,
    rb"7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d1AY": (
        "Archives of this kind cannot be read. Unpack it, and bring the heightmap inside."
    ),
    rb"PK\x03\x04|\x1f\x8b\x08": "It holds another archive. Unpack it, and bring what is inside.",
    rb"\xd0\xcf\x11\xe0": "This is an Office document. If it holds heights, save it as CSV.",
}


def read(given: HeightFile) -> Raster | Tile:
    given.brought.check_room(given.is_packed * given.size)
    if not given.size:
        raise HeightmapError("The file is empty.")
    if given.name.lower().endswith(SIDECARS) and text_start(given.head):
        raise HeightmapError(
            f"A {given.ending} file holds no heights. Bring it with the file that it describes."
        )
    if picture := picture_reader(given):
        if WORLD_FILES & given.sidecars.keys() and (ending := _match(PLACED_ENDINGS, given)):
            return surveys.placed(picture(given), given, ending)
        return picture(given)
    if survey := survey_reader(given):
        return survey(given)
    if message := _match(UNREAD, given):
        raise HeightmapError(message)
    text = text_start(given.head)
    if text is None or raw.is_smooth(given):  # low heights can be all letters, or look like UTF-16
        return raw.tile_of(given)
    if text.lstrip().startswith("{"):
        raise HeightmapError(
            "This is JSON, which holds no heights. A recipe.json is opened as a recipe."
        )
    if text.lstrip().startswith("<"):
        raise HeightmapError("This is a web page, SVG or XML, which holds no heights.")
    return table.read(given)


def survey_reader(given: HeightFile) -> Callable[[HeightFile], Tile] | None:
    """What reads the header of a survey, which may give it a place beside others."""
    text = text_start(given.head) or ""
    if driver := _match(surveys.SIGNATURES, given):
        return partial(surveys.tile_of, driver)
    if text_grids.ENTRY.search(text):
        return text_grids.esri_tile
    if text_grids.is_points(text):
        return text_grids.points_tile
    if ".hdr" in given.sidecars:
        return surveys.described_tile
    return raw.tile_of if given.ending == ".hgt" and raw.SRTM_CORNER.search(given.name) else None


def picture_reader(given: HeightFile) -> Callable[[HeightFile], Raster] | None:
    return _match(PICTURES, given)


def _match(signatures: Mapping[bytes, T], given: HeightFile) -> T | None:
    return next((v for sign, v in signatures.items() if re.match(sign, given.head, re.S)), None)
