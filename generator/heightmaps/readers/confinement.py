"""Keeps GDAL to the file that it is given.

It opens that file with one named driver, in a folder that holds only it and its sidecars, under
names of our own. What those drivers could still follow elsewhere is refused here.
"""

import logging
import math
import mmap
import re
import shutil
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import rasterio
from rasterio.io import DatasetReader

from generator.heightmaps.readers.height_file import LEADS_OUTSIDE, HeightFile, decoding
from generator.heightmaps.reading import HeightmapError

SETTINGS = {
    "GDAL_CACHEMAX": 2**22,  # bytes. Each block is read once.
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "AAIGRID_DATATYPE": "Float32",
    "GTIFF_REPORT_COMPD_CS": True,
}
LOGS = "rasterio._env", "rasterio._err", "tifffile"  # the second has the warnings of decoding
NAMES_A_FILE = re.compile(
    rb"(grids|init|file)\s*=\s*[^\s/\\]{0,200}[/\\]|PROJ4_GRIDS|PARAMETERFILE|OVERVIEW_FILE", re.I
)
DAMAGE = re.compile(
    r"(?i)IO error|tag ignored|Premature end|Corrupt JPEG|VSIFRead|Unexpected value"
)


class Driver(NamedTuple):
    name: str  # GDAL's
    label: str
    ending: str


def confined(given: HeightFile, ending: str) -> Path:
    path = given.brought.new_path(f"grid{ending}")
    try:
        path.symlink_to(given.path.absolute())
    except OSError:  # Windows lets few users make links
        shutil.copyfile(given.path, path)
    for own in given.sidecars:
        if NAMES_A_FILE.search(content := given.sidecar(own)):
            raise HeightmapError(LEADS_OUTSIDE)
        path.with_suffix(ending + own if own == ".aux.xml" else own).write_bytes(content)
    if given.head.startswith(b"\x89HDF"):
        _check_hdf(given)
    if given.head.startswith(b"EHFA"):
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as whole:
            if re.search(rb"(?i)ExternalRasterDMS", whole):
                raise HeightmapError(LEADS_OUTSIDE)
    return path


def _check_hdf(given: HeightFile) -> None:
    """netCDF 4 is HDF5, whose links and arrays can lie in any other file."""
    import h5py

    def leads_outside(name: str, link: object) -> bool | None:
        if not isinstance(link, h5py.HardLink):
            return True
        item = file[name]
        if isinstance(item, h5py.Dataset) and item.chunks:
            given.check_expansion(item.dtype.itemsize * math.prod(item.chunks))
        return (isinstance(item, h5py.Dataset) and bool(item.external or item.is_virtual)) or None

    with decoding("netCDF file"), h5py.File(given.path, "r", locking=False) as file:
        if file.visititems_links(leads_outside):
            raise HeightmapError(LEADS_OUTSIDE)


@contextmanager
def opened(path: Path, driver: Driver, variable: str = "") -> Iterator[DatasetReader]:
    """A dataset, refused if GDAL warns of damage: a tag that it skips might be the cell size."""
    address, complaints = f'NETCDF:"{path}":{variable}' if variable else path, list[str]()

    def record(entry: logging.LogRecord) -> bool:
        complaints.append(entry.getMessage())
        return False

    with ExitStack() as stack, decoding(driver.label), warnings.catch_warnings(action="ignore"):
        for log in map(logging.getLogger, LOGS):
            stack.callback(log.removeFilter, record)
            stack.callback(log.setLevel, log.level)
            log.addFilter(record)
            log.setLevel(logging.INFO)  # at which rasterio logs the errors that GDAL goes on from
        with rasterio.Env(**SETTINGS), rasterio.open(address, driver=driver.name) as dataset:
            definition = dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else ""
            if dataset.tags(ns="OVERVIEWS") or NAMES_A_FILE.search(definition.encode()):
                raise HeightmapError(LEADS_OUTSIDE)
            yield dataset
        if any(map(DAMAGE.search, complaints)):
            raise ValueError(complaints)
