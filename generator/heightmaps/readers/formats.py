"""Tells the formats apart by their first bytes."""

import re
from collections.abc import Callable
from dataclasses import replace

from generator.heightmaps.raster import Raster
from generator.heightmaps.readers import arrays, exr, pictures, png, raw, surveys, table, text_grids
from generator.heightmaps.readers.height_file import LEADS_OUTSIDE, HeightFile
from generator.heightmaps.readers.names import SIDECARS
from generator.heightmaps.readers.text import text_start
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile

PICTURES: dict[bytes, Callable[[HeightFile], Raster]] = {
    rb"\x89PNG": png.read,
    rb"\xff\xd8\xff[\xc0-\xfe]": pictures.read_jpeg,
    rb"RIFF....WEBP": pictures.read_webp,
    rb"v/1\x01": exr.read,
    rb"\x93NUMPY": arrays.read,
}
PLACED_PICTURES = {
    png.read: surveys.Driver("PNG", "PNG", ".png"),
    pictures.read_jpeg: surveys.Driver("JPEG", "JPEG", ".jpg"),
}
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
    if not given.size:
        raise HeightmapError("The file is empty.")
    if given.name.lower().endswith(SIDECARS) and text_start(given.head):
        raise HeightmapError(
            f"A {given.ending} file holds no heights. Bring it with the file that it describes."
        )
    if reader := _picture_reader(given.head):
        if reader not in PLACED_PICTURES or not WORLD_FILES & given.sidecars.keys():
            return reader(given)
        return replace(surveys.tile_of(given, PLACED_PICTURES[reader]), read=lambda: reader(given))
    if tile := tile_in(given):
        return tile
    for signature, message in UNREAD.items():
        if re.match(signature, given.head, re.DOTALL):
            raise HeightmapError(message)
    text = text_start(given.head)
    if text is None or raw.is_smooth(given):  # low heights can be all letters, or look like UTF-16
        return raw.read(given)
    if text.lstrip().startswith("{"):
        raise HeightmapError(
            "This is JSON, which holds no heights. A recipe.json is opened as a recipe."
        )
    if text.lstrip().startswith("<"):
        raise HeightmapError("This is a web page, SVG or XML, which holds no heights.")
    return table.read(given)


def tile_in(given: HeightFile) -> Tile | None:
    """The header of a survey, which may give it a place beside others."""
    text = text_start(given.head) or ""
    if driver := surveys.driver_for(given.head):
        return surveys.tile_of(given, driver)
    if text_grids.has_header(text):
        return text_grids.esri_tile(given)
    if text_grids.is_points(text):
        return text_grids.points_tile(given)
    if ".hdr" in given.sidecars:
        return surveys.tile_of(given, surveys.driver_for_header(given))
    is_srtm = given.ending == ".hgt" and raw.SRTM_CORNER.search(given.name)
    return tile if is_srtm and isinstance(tile := raw.read(given), Tile) else None


def is_survey(head: bytes) -> bool:
    text = text_start(head) or ""
    return (
        bool(surveys.driver_for(head)) or text_grids.has_header(text) or text_grids.is_points(text)
    )


def is_picture(head: bytes) -> bool:
    return bool(_picture_reader(head))


def _picture_reader(head: bytes) -> Callable[[HeightFile], Raster] | None:
    return next((each for sign, each in PICTURES.items() if re.match(sign, head, re.DOTALL)), None)
