"""The formats that GDAL reads for us."""

import math
import re
import shutil
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from PIL import Image
from rasterio.crs import CRS
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import CRSError
from rasterio.io import DatasetReader

from generator.arrays import Array
from generator.coordinate_systems import hidden_tags, keys_of
from generator.heightmaps.raster import (
    CUT_SHORT,
    FOOT_M,
    SURVEY_FOOT_M,
    Raster,
    check_tile_shape,
    type_in_words,
)
from generator.heightmaps.readers.confinement import Driver, confined, opened
from generator.heightmaps.readers.height_file import HeightFile
from generator.heightmaps.readers.names import worth_of
from generator.heightmaps.readers.pixels import COLOUR_PICTURE, raster_of, upright
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile

TIFF, NETCDF = Driver("GTiff", "TIFF", ".tif"), Driver("netCDF", "netCDF file", ".nc")
TERRAGEN, DTED = Driver("Terragen", "Terragen terrain", ".ter"), Driver("DTED", "DTED tile", ".dt1")
SIGNATURES = {
    rb"II[*+]\0|MM\0[*+]": TIFF,
    rb"CDF[\x01\x02\x05]\0|\x89HDF": NETCDF,
    rb"TERRAGENTERRAIN ": TERRAGEN,
    rb"((VOL|HDR).{77}){0,2}UHL1": DTED,
    rb"EHFA_HEADER": Driver("HFA", "Erdas image", ".img"),
    rb"DSAA\s": Driver("GSAG", "Surfer grid", ".grd"),
    rb"DSBB": Driver("GSBG", "Surfer grid", ".grd"),
    rb"DSRB": Driver("GS7BG", "Surfer grid", ".grd"),
    rb"binterr1": Driver("BT", "Binary Terrain file", ".bt"),
    rb"[^\n]{150} {5}[14] {5}[0-3][ \d-]{6}(?=.*\d[DE][+-]0\d)": Driver(
        "USGSDEM", "USGS DEM", ".dem"
    ),
}
UNITS_M = {
    r"us[ -]?(survey )?f(oo|ee)?t|f(oo|ee)?t ?us": SURVEY_FOOT_M,
    r"(international )?f(oo|ee)?t": FOOT_M,
    r"m|met(re|er)s?": 1.0,
    r"dm|decimet\w+": 0.1,
    r"cm|centimet\w+": 0.01,
    r"mm|millimet\w+": 0.001,
    r"km|kilomet\w+": 1000.0,
}
MOST_BLOCKS = 500_000


def described_tile(given: HeightFile) -> Tile:
    """A tile of raw numbers that a .hdr describes. In ESRI's kinds, the ending tells part of it."""
    if given.sidecar(".hdr").lstrip().startswith(b"ENVI"):
        return tile_of(Driver("ENVI", "ENVI grid", ".dat"), given)
    ending = given.ending if given.ending in (".flt", ".bip", ".bsq", ".dem") else ".bil"
    return tile_of(Driver("EHdr", f"ESRI {ending} grid", ending), given)


def placed(picture: Raster, given: HeightFile, ending: str) -> Tile:
    """A picture with its world file's place. GDAL gets a blank one: packed text can be a bomb."""
    Image.new("L", (1, 1)).save(blank := given.brought.new_path(), "PNG")
    tile = tile_of(Driver("PNG", "picture", ending), given.at(blank))
    return replace(tile, shape=picture.values.shape, read=lambda: picture)


def tile_of(driver: Driver, given: HeightFile) -> Tile:
    """A file's grid, with only its header read and checked against the limits."""
    path = confined(given, driver.ending)
    variable = _variable_in(path, given) if driver is NETCDF else ""
    with opened(path, driver, variable) as dataset:
        check_tile_shape(shape := dataset.shape)
        decoded_bytes, crs = _checked_bytes(dataset, given, driver), dataset.crs
        transform = None if dataset.transform.is_identity else dataset.transform.to_gdal()
        if not crs and ".prj" in given.sidecars:  # most drivers pass it over
            with suppress(CRSError):
                crs = CRS.from_wkt(given.sidecar(".prj").decode("utf-8-sig", "replace"))
        if not crs and "degrees_east" in " ".join(dataset.tags().values()):
            crs = CRS.from_epsg(4326)
        if given.head.startswith(b"CDF"):
            _check_ending(dataset, variable, given, decoded_bytes)
        keys, orientation = hidden_tags(path) if driver is TIFF else ({}, None)
        if not keys or (len(keys) == 1 and ".prj" in given.sidecars):  # one key names no system
            keys = keys_of(crs)
    if driver is TERRAGEN and transform:  # GDAL gives it north first, but says otherwise
        transform = 0, transform[1], 0, 0, 0, -transform[1]
    read = partial(_read, path, driver, variable, given, None if transform else orientation)
    return Tile(shape, read, decoded_bytes, transform, crs, keys, is_nowhere=driver is TERRAGEN)


def _variable_in(path: Path, given: HeightFile) -> str:
    with opened(path, NETCDF) as dataset:
        names = [name.rpartition(":")[2] for name in dataset.subdatasets]
    names = [name for name in names if re.fullmatch(r"[\w/.-]{1,200}", name)][:50]
    options = {name: name for name in names}
    return given.choices.ask("variable", max(names, key=worth_of), options) if names else ""


def _checked_bytes(dataset: DatasetReader, given: HeightFile, driver: Driver) -> int:
    (rows, columns), (down, across) = dataset.shape, dataset.block_shapes[0]
    if "complex" in dataset.dtypes[0]:
        raise HeightmapError("It holds no heights: its samples are not plain numbers.")
    point_bytes = dataset.count * np.dtype(dataset.dtypes[0]).itemsize
    blocks = math.ceil(rows / down) * math.ceil(columns / across)
    given.check_expansion(max(rows * columns, blocks * down * across // 2) * point_bytes)
    if blocks > MOST_BLOCKS:
        raise HeightmapError(f"It is cut into more than {MOST_BLOCKS:,} tiles.")
    decoded_bytes = rows * columns * point_bytes
    skipped = int(dataset.tags(ns="ENVI").get("header_offset", 0))
    is_padded = driver.name in ("ENVI", "EHdr") or given.head.startswith(b"CDF")
    if is_padded and given.size < skipped + decoded_bytes:  # GDAL would take the rest for zeros
        raise HeightmapError(CUT_SHORT)
    return decoded_bytes


def _check_ending(dataset: DatasetReader, variable: str, given: HeightFile, length: int) -> None:
    """Refuses a classic netCDF file that is cut short: bytes added to it change what is read."""

    def ends_of(dataset: DatasetReader) -> bytes:
        rows = (0, 1), (dataset.height - 1, dataset.height)
        return b"".join(dataset.read(1, window=(row, (0, dataset.width))).tobytes() for row in rows)

    longer = shutil.copyfile(given.path, given.brought.new_path("longer.nc"))
    with longer.open("ab") as file:
        file.writelines(b"\x01" * 2**16 for _ in range(length // 2**16 + 1))
    with opened(longer, NETCDF, variable) as other:
        if (ends_of(dataset), dataset.transform) != (ends_of(other), other.transform):
            raise HeightmapError(CUT_SHORT)


def _read(path: Path, driver: Driver, variable: str, given: HeightFile, turn: object) -> Raster:
    with opened(path, driver, variable) as dataset:
        (rows, columns), is_placed = dataset.shape, not dataset.transform.is_identity
        if driver is TIFF:  # one that is cut short fails here, and at once
            dataset.read(1, window=((rows - 1, rows), (columns - 1, columns)))
        pixels = upright(_pixels(dataset, given, driver, is_placed), turn)
        label = "GeoTIFF" if driver is TIFF and is_placed else driver.label
        is_lossy = "JPEG" in dataset.tags(ns="IMAGE_STRUCTURE").get("COMPRESSION", "")
        raster = raster_of(pixels, label, given.choices, is_lossy)
        if driver is TIFF and dataset.mask_flag_enums[0] == [MaskFlags.per_dataset]:
            raster.transparent = upright(dataset.read_masks(1), turn) == 0
        numbers = type_in_words(np.dtype(dataset.dtypes[0]))
        raster.is_own = dataset.tags().get("TIFFTAG_SOFTWARE") == "Skerry"
        if raster.unit_m is None:
            raster.no_data, raster.has_own_sea = dataset.nodata, driver is DTED
            raster.scale, raster.offset = dataset.scales[0], dataset.offsets[0]
            raster.unit_m = _height_unit_m(dataset, given)
            if driver.name == "AAIGrid" and raster.unit_m == SURVEY_FOOT_M:
                raster.unit_m = FOOT_M  # 2 mm in a kilometre, and the names of these depend on it
    if pixels.shape[2] < 3:
        raster.kind = f"{label}, {numbers}"
        if is_placed or (raster.scale, raster.offset) != (1, 0):
            raster.likely_unit = "metres"
    return raster


def _pixels(dataset: DatasetReader, given: HeightFile, driver: Driver, is_placed: bool) -> Array:
    """The pixels by row, column and channel: grey or RGB, with or without alpha."""
    meanings, is_tiff = dataset.colorinterp, driver is TIFF
    structure = dataset.tags(ns="IMAGE_STRUCTURE") | dataset.tags(1, ns="IMAGE_STRUCTURE")
    if structure.get("SOURCE_COLOR_SPACE", "YCbCr") != "YCbCr":
        raise HeightmapError(COLOUR_PICTURE)
    if structure.get("MINISWHITE") and dataset.dtypes[0].startswith("u"):
        greys = dataset.read(1)[..., None]
        return 2 ** int(structure.get("NBITS", 8 * greys.itemsize)) - 1 - greys
    if is_tiff and meanings[0] == ColorInterp.palette:
        given.check_expansion(3 * dataset.height * dataset.width)
        return np.array(list(dataset.colormap(1).values()), np.uint8)[:, :3][dataset.read(1)]
    # GDAL does not always mark three bands as colours.
    is_rgb = meanings[0] == ColorInterp.red or dataset.dtypes == ("uint8",) * 3
    count = 3 if is_tiff and is_rgb else 1
    count += ColorInterp.alpha in meanings[count : count + 1]
    if dataset.count > count and count < 3:
        given.choices.notes.append(f"It has {dataset.count} bands, and the first was read.")
    # A survey is decoded straight into the floats that it will become, which saves a copy.
    is_widened = is_tiff and is_placed and dataset.dtypes in (("int16",), ("uint16",))
    bands = dataset.read(list(range(1, count + 1)), out_dtype="float32" if is_widened else None)
    if driver.name == "EHdr" and b"pixeltype" not in given.sidecar(".hdr").lower():
        bands = bands.view(np.int16) if bands.dtype == np.uint16 else bands  # as surveys mean it
    return np.moveaxis(bands, 0, -1)


def _height_unit_m(dataset: DatasetReader, given: HeightFile) -> float | None:
    names = [dataset.units[0] or ""]
    if dataset.crs:
        names += re.findall(r'VERT_?CS\[.*?UNIT\["([^"]+)', dataset.crs.to_wkt())
    # GDAL passes over this line of ArcInfo's older kind of .prj.
    names += re.findall(r"(?im)^zunits +(\w+)", given.sidecar(".prj").decode("latin-1"))
    for name, (spellings, unit_m) in product(names, UNITS_M.items()):
        if re.fullmatch(spellings, name.replace("_", " "), re.IGNORECASE):
            return unit_m
    return None
