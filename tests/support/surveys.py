"""Surveys of awkward kinds, written with GDAL."""

import io
import struct
import zipfile

import numpy as np
import rasterio
from rasterio.transform import from_origin

NO_DATA = -9999


def shares(rows=80, columns=96):
    """How far south and east each point lies, from 0 to 1."""
    return np.indices((rows, columns)) / np.reshape([rows - 1, columns - 1], (2, 1, 1))


def from_middle(rows=80, columns=96):
    return np.hypot(*(shares(rows, columns) - 0.5))


def hills_m(rows=80, columns=96):
    """Whole metres, from about 30 to 400."""
    south, east = shares(rows, columns)
    summit = np.exp(-((east - 0.4) ** 2 + (south - 0.58) ** 2) / 0.04)
    return np.rint(45 + 350 * summit + 15 * np.sin(11 * east + 4 * south))


def basin_m():
    return -90 + 900 * from_middle() ** 2 + hills_m() / 30


def polder_m(sea_m):
    """The western quarter is `sea_m`. Then come a dike, and fields that are 3 m below the sea."""
    south, east = shares()
    heights_m = -3 + 0.3 * np.sin(17 * south) * np.cos(13 * east)
    heights_m[:, 24:29] = 0.5, 3, 5, 3, 0.5
    heights_m[:, :24] = sea_m
    return heights_m


def catchment_m(floor_m=700):
    """A bowl that opens to the south, with no data beyond its rim."""
    south, east = shares()
    heights_m = floor_m + 1500 * np.abs(east - 0.5) + 350 * (1 - south)
    return np.where(from_middle() < 0.42, heights_m, NO_DATA)


def survey(
    path,
    heights,
    crs="EPSG:32633",
    corner=(420_000, 5_300_000),
    cell=20,
    dtype="float32",
    **options,
):
    rows, columns = heights.shape
    driver, transform = options.pop("driver", "GTiff"), from_origin(*corner, cell, cell)
    with rasterio.open(
        path, "w", driver, columns, rows, 1, crs, transform, dtype, **options
    ) as file:
        file.write(heights.astype(dtype), 1)
    return path


def zip_of(path, *files, **contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, file.name)
        for name, content in contents.items():
            archive.writestr(name, content)
    return path


def terragen(heights_m, cell_m):
    """Its rows run from the south, and its heights are in cells."""
    (rows, columns), out = heights_m.shape, io.BytesIO()
    out.write(b"TERRAGENTERRAIN SIZE" + struct.pack("<hxx", min(rows, columns) - 1))
    out.write(b"XPTS" + struct.pack("<hxx", columns) + b"YPTS" + struct.pack("<hxx", rows))
    out.write(b"SCAL" + struct.pack("<3f", *[cell_m] * 3) + b"ALTW" + struct.pack("<hh", 64, 0))
    out.write(np.rint(heights_m[::-1] / cell_m * 65536 / 64).astype("<i2").tobytes() + b"EOF ")
    return out.getvalue()
