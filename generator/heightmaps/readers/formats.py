"""Tells the formats apart by their first bytes."""

import re
from collections.abc import Callable

from generator.heightmaps.raster import Raster
from generator.heightmaps.readers import arrays, ascii_grid, exr, pictures, png, raw, table, tiff
from generator.heightmaps.readers.source import Source
from generator.heightmaps.readers.text import text_start
from generator.heightmaps.reading import HeightmapError

Reader = Callable[[Source], Raster]

SIGNATURES: dict[bytes, Reader] = {
    rb"II[*+]\0|MM\0[*+]": tiff.read,
    rb"\x89PNG": png.read,
    rb"\xff\xd8\xff[\xc0-\xfe]": pictures.read_jpeg,
    rb"RIFF....WEBP": pictures.read_webp,
    rb"v/1\x01": exr.read,
    rb"\x93NUMPY": arrays.read,
}
CONVERT = "Convert it to a GeoTIFF first, with QGIS or gdal_translate."
UNREAD = {
    rb"%PDF-": "This is a PDF, which holds no heights.",
    rb"GIF8[79]a|BM....\0\0\0\0|8BPS\0": "Pictures of this kind cannot be read. Save it as a PNG.",
    rb"....ftyp": "This is a phone's photograph or a video, which holds no heights.",
    rb"glTF|solid \w": "This is a 3D model, and not a grid of heights.",
    rb"LASF": "This is a cloud of lidar points, and not a grid of heights. Make a GeoTIFF of it.",
    rb"CDF[\x01\x02\x05]\0|\x89HDF": f"NetCDF and HDF files cannot be read. {CONVERT}",
    rb"EHFA_HEADER|SQLite format|\0\0\0\x0cjP  ": f"This GIS format cannot be read. {CONVERT}",
    rb"7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d1AY|.{257}ustar": (
        "Archives of this kind cannot be read. Unpack it, and bring the heightmap inside."
    ),
    rb"PK\x03\x04|\x1f\x8b\x08": "It holds another archive. Unpack it, and bring what is inside.",
    rb"\xd0\xcf\x11\xe0": "This is an Office document. If it holds heights, save it as CSV.",
}


def read_raster(source: Source) -> Raster:
    if not source.size:
        raise HeightmapError("The file is empty.")
    if reader := reader_for(source.head):
        return reader(source)
    for signature, message in UNREAD.items():
        if re.match(signature, source.head, re.DOTALL):
            raise HeightmapError(message)
    text = text_start(source.head)
    if text is None or raw.is_smooth(source):  # low heights can be all letters, or look like UTF-16
        return raw.read(source)
    if text.lstrip().startswith("{"):
        raise HeightmapError(
            "This is JSON, which holds no heights. A recipe.json is opened as a recipe."
        )
    if text.lstrip().startswith("<"):
        raise HeightmapError("This is a web page, SVG or XML, which holds no heights.")
    return table.read(source)


def reader_for(head: bytes) -> Reader | None:
    """Of the formats that announce themselves."""
    for signature, reader in SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return reader
    return ascii_grid.read if ascii_grid.has_header(text_start(head) or "") else None
