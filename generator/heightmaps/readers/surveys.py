"""The formats that GDAL reads for us."""

import math
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import tifffile
from rasterio.crs import CRS
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import CRSError
from rasterio.io import DatasetReader

from generator.arrays import Array
from generator.coordinate_systems import keys_in, keys_of
from generator.heightmaps.raster import (
    CUT_SHORT,
    FOOT_M,
    SURVEY_FOOT_M,
    Raster,
    check_shape,
    type_in_words,
)
from generator.heightmaps.readers.confinement import confined, opened
from generator.heightmaps.readers.height_file import HeightFile, decoding
from generator.heightmaps.readers.names import worth_of
from generator.heightmaps.readers.pixels import COLOUR_PICTURE, raster_of, upright
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile


class Driver(NamedTuple):
    name: str  # GDAL's
    label: str
    ending: str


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
ORIENTATION_TAG, MOST_BLOCKS = 274, 500_000


def driver_for(head: bytes) -> Driver | None:
    return next((each for sign, each in SIGNATURES.items() if re.match(sign, head, re.S)), None)


def driver_for_header(given: HeightFile) -> Driver:
    """For raw numbers that a .hdr describes. In ESRI's kinds, the ending tells part of it."""
    if given.sidecars[".hdr"].lstrip().startswith(b"ENVI"):
        return Driver("ENVI", "ENVI grid", ".dat")
    ending = given.ending if given.ending in (".flt", ".bip", ".bsq", ".dem") else ".bil"
    return Driver("EHdr", f"ESRI {ending} grid", ending)


def tile_of(given: HeightFile, driver: Driver) -> Tile:
    """Only the header is read, and the limits are checked."""
    address = str(confined(given, driver.ending))
    if driver is NETCDF:
        address = _variable_in(address, given)
    with opened(address, driver.name, driver.label) as dataset:
        check_shape(dataset.shape)
        decoded_bytes = _checked_bytes(dataset, given, driver)
        transform = None if dataset.transform.is_identity else dataset.transform.to_gdal()
        crs, units = dataset.crs, " ".join(dataset.tags().values())
        if not crs and (projection := given.sidecars.get(".prj")):  # most drivers pass it over
            with suppress(CRSError):
                crs = CRS.from_wkt(projection.decode("utf-8-sig", "replace"))
        if not crs and "degrees_east" in units:
            crs = CRS.from_epsg(4326)
        if given.head.startswith(b"CDF"):
            _check_ending(dataset, address, given, decoded_bytes)
        shape, keys, orientation = dataset.shape, keys_of(crs), None
    if driver is TIFF:
        with decoding("TIFF"), _tags_of(given) as tiff:
            own = keys_in(tiff)
            keys = own if len(own) > 1 or (own and ".prj" not in given.sidecars) else keys
            orientation = None if transform else tiff.pages.first.tags.valueof(ORIENTATION_TAG)
    if driver is TERRAGEN and transform:  # GDAL gives it north first, but says otherwise
        transform = 0, transform[1], 0, 0, 0, -transform[1]
    read = partial(_read, address, driver, given, bool(transform), orientation)
    return Tile(shape, transform, crs, keys, decoded_bytes, read, is_nowhere=driver is TERRAGEN)


@contextmanager
def _tags_of(given: HeightFile) -> Iterator[tifffile.TiffFile]:
    """For the two that GDAL does not show. tifffile's remarks on the others are of no use."""
    log = tifffile.logger()
    was_disabled, log.disabled = log.disabled, True
    try:
        with tifffile.TiffFile(given.path, is_lsm=False, is_ndpi=False, is_scanimage=False) as tiff:
            yield tiff
    finally:
        log.disabled = was_disabled


def _variable_in(address: str, given: HeightFile) -> str:
    with opened(address, NETCDF.name, NETCDF.label) as dataset:
        names = [name.rpartition(":")[2] for name in dataset.subdatasets]
    if not (names := [name for name in names if re.fullmatch(r"[\w/.-]{1,200}", name)][:50]):
        return address
    name = given.choices.ask("variable", max(names, key=worth_of), {name: name for name in names})
    return f'NETCDF:"{address}":{name}'


def _checked_bytes(dataset: DatasetReader, given: HeightFile, driver: Driver) -> int:
    (rows, columns), (down, across) = dataset.shape, dataset.block_shapes[0]
    if "complex" in dataset.dtypes[0]:
        raise HeightmapError("It holds no heights: its samples are not plain numbers.")
    point_bytes = dataset.count * np.dtype(dataset.dtypes[0]).itemsize
    blocks = math.ceil(rows / down) * math.ceil(columns / across)
    given.check_expansion(max(rows * columns, blocks * down * across // 2) * point_bytes)
    if blocks > MOST_BLOCKS:
        raise HeightmapError(f"It is cut into more than {MOST_BLOCKS:,} tiles.")
    least_bytes = rows * columns * point_bytes  # these formats take what is missing for zeros
    if driver.name == "ENVI":
        least_bytes += int(dataset.tags(ns="ENVI").get("header_offset", 0))
    if given.size < least_bytes and (
        driver.name in ("ENVI", "EHdr") or given.head.startswith(b"CDF")
    ):
        raise HeightmapError(CUT_SHORT)
    return rows * columns * point_bytes


def _check_ending(dataset: DatasetReader, address: str, given: HeightFile, length: int) -> None:
    """Past its end, a classic netCDF file reads as zeros. A whole one ignores what is added."""

    def ends_of(dataset: DatasetReader) -> bytes:
        rows = (0, 1), (dataset.height - 1, dataset.height)
        return b"".join(dataset.read(1, window=(row, (0, dataset.width))).tobytes() for row in rows)

    longer = Path(shutil.copyfile(given.path, given.scratch / "longer.nc"))
    with longer.open("ab") as file:
        file.writelines(b"\x01" * 2**16 for _ in range(length // 2**16 + 1))
    path = address.split('"')[1] if address.startswith("NETCDF:") else address
    with opened(address.replace(path, str(longer)), NETCDF.name, NETCDF.label) as other:
        if (ends_of(dataset), dataset.transform) != (ends_of(other), other.transform):
            raise HeightmapError(CUT_SHORT)


def _read(
    address: str, driver: Driver, given: HeightFile, is_placed: bool, orientation: object
) -> Raster:
    with opened(address, driver.name, driver.label) as dataset:
        if driver is TIFF:  # one that is cut short fails here, and at once
            dataset.read(
                1, window=((dataset.height - 1, dataset.height), (dataset.width - 1, dataset.width))
            )
        pixels = upright(_pixels(dataset, given, driver, is_placed), orientation)
        label = "GeoTIFF" if driver is TIFF and is_placed else driver.label
        is_lossy = "JPEG" in dataset.tags(ns="IMAGE_STRUCTURE").get("COMPRESSION", "")
        raster = raster_of(pixels, label, given.choices, is_lossy)
        if driver is TIFF and dataset.mask_flag_enums[0] == [MaskFlags.per_dataset]:
            raster.transparent = upright(dataset.read_masks(1), orientation) == 0
        numbers = type_in_words(np.dtype(dataset.dtypes[0]))
        raster.is_own = dataset.tags().get("TIFFTAG_SOFTWARE") == "Skerry"
        if raster.unit_m is None:
            raster.no_data, raster.has_own_sea = dataset.nodata, driver is DTED
            raster.scale, raster.offset = dataset.scales[0], dataset.offsets[0]
            raster.unit_m = _height_unit_m(dataset)
            if driver.name == "AAIGrid" and raster.unit_m == SURVEY_FOOT_M:
                raster.unit_m = FOOT_M  # 2 mm in a kilometre, and the names of these depend on it
    if pixels.shape[2] < 3:
        raster.kind = f"{label}, {numbers}"
        if is_placed or (raster.scale, raster.offset) != (1, 0):
            raster.likely_unit = "metres"
    return raster


def _pixels(dataset: DatasetReader, given: HeightFile, driver: Driver, is_placed: bool) -> Array:
    """Rows, columns and channels: grey or RGB, with or without alpha."""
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
    if driver.name == "EHdr" and b"pixeltype" not in given.sidecars[".hdr"].lower():
        bands = bands.view(np.int16) if bands.dtype == np.uint16 else bands  # as surveys mean it
    return np.moveaxis(bands, 0, -1)


def _height_unit_m(dataset: DatasetReader) -> float | None:
    names = [dataset.units[0] or ""]
    if dataset.crs:
        names += re.findall(r'VERT_?CS\[.*?UNIT\["([^"]+)', dataset.crs.to_wkt())
    found = (
        m
        for name in names
        for unit, m in UNITS_M.items()
        if re.fullmatch(unit, name.replace("_", " "), re.I)
    )
    return next(found, None)
