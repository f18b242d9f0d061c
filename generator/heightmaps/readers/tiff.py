"""TIFF and GeoTIFF."""

import io
import logging
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import numpy as np
import tifffile
from PIL.JpegImagePlugin import JpegImageFile
from tifffile import COMPRESSION, PHOTOMETRIC, TiffFile, TiffPage

from generator import georeference as tags
from generator.arrays import Array
from generator.heightmaps import places
from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import (
    CUT_SHORT,
    FOOT_M,
    SURVEY_FOOT_M,
    Raster,
    check_expansion,
    check_shape,
    type_in_words,
)
from generator.heightmaps.readers.pictures import webp_shape
from generator.heightmaps.readers.pixels import COLOUR_PICTURE, raster_of, upright
from generator.heightmaps.readers.source import Source, decoding
from generator.heightmaps.reading import HeightmapError

ORIENTATION, GDAL_NO_DATA = 274, 42113
ALPHAS = (1, 2)  # of ExtraSamples
COMPRESSIONS = {
    "NONE",
    "LZW",
    "ADOBE_DEFLATE",
    "DEFLATE",
    "PACKBITS",
    "ZSTD",
    "LZMA",
    "JPEG",
    "WEBP",
}
MOST_PAGES, MOST_SEGMENTS, BUFFER_BYTES = 40, 500_000, 2**23
MOST_SHARING = 4  # some writers store identical tiles once
VERTICAL_CRS_UNITS_M = {5702: SURVEY_FOOT_M, 6360: SURVEY_FOOT_M, 8228: FOOT_M}  # by EPSG code
VERTICAL_CRS_UNITS_M |= dict.fromkeys((3855, 5701, 5703, 5714, 5773), 1.0)
SMALL_UNITS_M = {"dm": 0.1, "cm": 0.01, "mm": 0.001, "km": 1000.0}


def read(source: Source) -> Raster:
    choices = source.choices
    with decoding("TIFF"), _errors_raised(), TiffFile(source.path, **_PLAIN) as file:
        pages = [page for page in islice(file.pages, MOST_PAGES) if isinstance(page, TiffPage)]
        page = next((page for page in pages if not page.is_reduced), pages[0])
        shape = page.imagelength, page.imagewidth
        check_shape(shape)
        keys, described, no_data = _geo_keys(page), _gdal_metadata(page), _no_data(page)
        transform = _transform(page, keys)
        placement = places.place(transform, keys, shape, choices) if transform else None
        orientation = page.tags.valueof(ORIENTATION)

        def pixels_of(page: TiffPage) -> Array:
            pixels = _decoded(page, source.size)
            return placement.north_up(pixels) if placement else upright(pixels, orientation)

        pixels = _colours(page, pixels_of(page), choices)
        masks = [pixels_of(mask) for mask in pages if mask.is_mask and mask.shape == shape][:1]
        scale, offset = float(described.get("scale", 1)), float(described.get("offset", 0))

    name = "GeoTIFF" if placement else "TIFF"
    raster = raster_of(pixels, name, choices, page.compression == COMPRESSION.JPEG)
    if masks:
        raster.transparent = masks[0][..., 0] == 0
    if placement:
        raster.cells = placement.cells
    if raster.unit_m is None:
        raster.no_data, raster.scale, raster.offset = no_data, scale, offset
        raster.unit_m = _height_unit_m(keys, described.get("unittype", ""))
        if pixels.shape[2] < 3:
            raster.kind = f"{name}, {type_in_words(pixels.dtype)}"
            if placement or (scale, offset) != (1, 0):
                raster.likely_unit = "feet" if placement and placement.is_in_feet else "metres"
    return raster


# Microscopes' dialects make tifffile read every page as it opens the file.
_PLAIN: dict[str, Any] = {"is_lsm": False, "is_ndpi": False, "is_scanimage": False}


@contextmanager
def _errors_raised() -> Iterator[None]:
    """tifffile logs a tag that it cannot read, and goes on. That tag might be the cell size."""
    errors: list[bool] = []

    def record(entry: logging.LogRecord) -> bool:
        errors.append(entry.levelno >= logging.ERROR)
        if errors[-1]:
            raise ValueError(entry.getMessage())
        return False

    tifffile.logger().addFilter(record)
    try:
        yield
    finally:
        tifffile.logger().removeFilter(record)
    if any(errors):
        raise ValueError("tifffile caught its own error.")


def _decoded(page: TiffPage, file_bytes: int) -> Array:
    """Rows, columns and samples."""
    compression = getattr(page.compression, "name", f"method {page.compression}")
    if compression not in COMPRESSIONS:
        raise HeightmapError(
            f"This TIFF is compressed by {compression}, which cannot be read. Save it with "
            "deflate or LZW."
        )
    if page.dtype is None or page.dtype.kind not in "buif" or page.imagedepth != 1:
        raise HeightmapError("This TIFF holds no heights: its samples are not plain numbers.")
    segments = math.prod(page.chunked)
    check_expansion(segments * math.prod(page.chunks) * page.dtype.itemsize // 2, file_bytes)
    check_expansion(page.nbytes, file_bytes)
    if segments > MOST_SEGMENTS:
        raise HeightmapError(f"This TIFF is cut into more than {MOST_SEGMENTS:,} tiles.")
    spans = list(zip(page.dataoffsets, page.databytecounts, strict=True))
    if len(spans) < segments or any(start + length > file_bytes for start, length in spans):
        raise HeightmapError(CUT_SHORT)
    if sum(page.databytecounts) > MOST_SHARING * file_bytes + BUFFER_BYTES:
        raise ValueError("Its tiles overlap.")
    if compression in ("JPEG", "WEBP"):
        _check_embedded_pictures(page, spans)
    planes = page.asarray(squeeze=False, maxworkers=1, buffersize=BUFFER_BYTES)
    pixels = np.moveaxis(planes[:, 0, :, :, 0], 0, -1) if len(planes) > 1 else planes[0, 0]
    return pixels.view(np.uint8) if pixels.dtype == bool else pixels


def _check_embedded_pictures(page: TiffPage, spans: list[tuple[int, int]]) -> None:
    """Each has a size of its own, which its decoder would believe."""
    file = page.parent.filehandle
    for start, length in filter(all, spans):
        file.seek(start)
        data = file.read(length)
        is_webp = page.compression == COMPRESSION.WEBP
        sides = webp_shape(data) if is_webp else JpegImageFile(io.BytesIO(data)).size
        if math.prod(sides) > math.prod(page.chunks):
            raise ValueError("A tile is larger than the header says.")


def _colours(page: TiffPage, pixels: Array, choices: Choices) -> Array:
    """As grey or RGB, with or without alpha."""
    if page.photometric == PHOTOMETRIC.PALETTE and page.colormap is not None:
        check_expansion(3 * pixels.size, page.parent.filehandle.size)
        colours = page.colormap.T >> (8 if page.colormap.max() > 255 else 0)
        return colours.astype(np.uint8)[pixels[..., 0]]
    is_ycbcr_jpeg = page.photometric == PHOTOMETRIC.YCBCR and page.compression == COMPRESSION.JPEG
    is_rgb = page.photometric == PHOTOMETRIC.RGB or is_ycbcr_jpeg
    if not is_rgb and page.photometric not in (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MINISWHITE):
        raise HeightmapError(COLOUR_PICTURE)
    if page.photometric == PHOTOMETRIC.MINISWHITE and pixels.dtype.kind == "u":
        pixels[..., 0] = 2**page.bitspersample - 1 - pixels[..., 0]
    has_alpha = bool(page.extrasamples) and page.extrasamples[0] in ALPHAS
    if not is_rgb and not has_alpha and pixels.shape[2] == 3 and pixels.dtype == np.uint8:
        return pixels  # GDAL does not always mark three bands as colours
    kept = (3 if is_rgb else 1) + has_alpha
    if pixels.shape[2] > kept and not is_rgb:
        choices.notes.append(f"It has {pixels.shape[2]} bands, and the first was read.")
    return pixels[..., :kept]


def _numbers(page: TiffPage, tag: int) -> list[Any]:
    return list(np.ravel(page.tags.valueof(tag, ()))[:1000].tolist())


def _geo_keys(page: TiffPage) -> places.GeoKeys:
    text = ""
    if tag := page.tags.get(tags.TEXT_TAG):  # tifffile would strip it, and so shift its parts
        page.parent.filehandle.seek(tag.valueoffset)
        text = page.parent.filehandle.read(min(tag.count, 2**16)).decode("latin-1")
    return places.unpack_keys(
        _numbers(page, tags.GEO_KEYS_TAG), _numbers(page, tags.DOUBLES_TAG), text
    )


def _transform(page: TiffPage, keys: places.GeoKeys) -> places.Transform | None:
    size, tie, matrix = (
        _numbers(page, tag)
        for tag in (tags.PIXEL_SCALE_TAG, tags.TIE_POINTS_TAG, tags.TRANSFORMATION_TAG)
    )
    if len(size) >= 2 and size[0] and size[1]:
        column, row, _, x, y = (tie or [0.0] * 5)[:5]
        down = -abs(size[1])  # like GDAL, take a negative size for its writer's slip
        transform = [x - column * size[0], size[0], 0, y - row * down, 0, down]
    elif len(matrix) == 16:
        transform = [matrix[index] for index in (3, 0, 1, 7, 4, 5)]
    else:
        return None
    if keys.get(places.RASTER_TYPE) == places.PIXEL_IS_POINT:
        transform[0] -= (transform[1] + transform[2]) / 2
        transform[3] -= (transform[4] + transform[5]) / 2
    return tuple(map(float, transform))


def _gdal_metadata(page: TiffPage) -> dict[str, str]:
    """The first band's scale, offset and unit."""
    text = str(page.tags.valueof(tags.GDAL_METADATA_TAG, ""))[:1_000_000]
    return {
        role[1]: value.strip()
        for attributes, value in re.findall(r"<Item ([^<>]{1,200})>([^<]{1,100})</Item>", text)
        if 'sample="0"' in attributes and (role := re.search(r'role="(\w+)"', attributes))
    }


def _no_data(page: TiffPage) -> float | None:
    try:
        return float(str(page.tags.valueof(GDAL_NO_DATA)).replace(",", "."))
    except ValueError:
        return None


def _height_unit_m(keys: places.GeoKeys, unit_name: str) -> float | None:
    unit, crs = keys.get(places.VERTICAL_UNIT), keys.get(places.VERTICAL_CRS)
    # A compound system is named as “horizontal + vertical”.
    names = " ".join(text.partition(" + ")[2] for text in keys.values() if isinstance(text, str))
    return (
        places.unit_in_name(unit_name)
        or SMALL_UNITS_M.get(unit_name.lower())
        or (places.UNITS_M.get(unit) if isinstance(unit, int) else None)
        or (VERTICAL_CRS_UNITS_M.get(crs) if isinstance(crs, int) else None)
        or places.unit_in_name(f"{names} {keys.get(places.VERTICAL_CITATION, '')}")
    )
