import gzip
import io
import os
import random
import struct
import tarfile
import tempfile
import tracemalloc
import zipfile
import zlib
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
import rasterio.shutil

from generator import HeightmapError
from generator.heightmaps.files import read_heightmap
from tests.support.heightmaps import geotiff, land_m, picture, stretched
from tests.support.surveys import survey, terragen, zip_of

LAND_M = land_m(33, 33)
GREYS = stretched(LAND_M, 255, np.uint8)
TRIALS = int(os.environ.get("FUZZ_TRIALS", 120))


def npy(array, **options):
    np.save(out := io.BytesIO(), array, **options)
    return out.getvalue()


def zipped(name, content):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
    return out.getvalue()


def tarred(contents):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w:gz") as archive:
        for name, content in contents.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


def empty_files(count, comment=b""):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.comment = comment
        for number in range(count):
            archive.writestr(f"{number:0200}", "")
    return out.getvalue()


def by_gdal(driver, empty_side=0, **options):
    with tempfile.TemporaryDirectory() as folder:
        original, path = survey(Path(folder, "a.tif"), LAND_M), Path(folder, "copy")
        if empty_side:
            shape = {"width": empty_side, "height": empty_side}
            with rasterio.open(original) as like:
                rasterio.open(path, "w", **{**like.meta, **shape, **options}).close()
        else:
            rasterio.shutil.copy(original, path, driver=driver)
        return path.read_bytes()


def text(separator, header=""):
    return (header + "\n".join(separator.join(f"{v:.1f}" for v in row) for row in LAND_M)).encode()


def png_header(columns, rows):
    small, header = picture(GREYS), b"IHDR" + struct.pack(">IIBBBBB", columns, rows, 16, 6, 0, 0, 0)
    return small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]


@cache
def exr(tile_side=0):
    tiles = OpenEXR.TileDescription()
    tiles.xSize = tiles.ySize = tile_side
    header = {"type": OpenEXR.tiledimage, "tiles": tiles} if tile_side else {}
    OpenEXR.File(header, {"Y": LAND_M}).write(out := io.BytesIO())
    return out.getvalue()


def tiff_with_a_torn_jpeg():
    whole = geotiff(GREYS, compression="jpeg")
    return whole[:-60] + b"\xff\xd9" + whole[-58:]


def window(last):
    return struct.pack("<4i", 0, 0, last, last)


SOUND = {
    "geotiff": lambda: geotiff(LAND_M, compression="lzw", tile=(16, 16)),
    "png": lambda: picture(stretched(LAND_M, 65535, np.uint16)),
    "jpeg": lambda: picture(GREYS, "JPEG"),
    "webp": lambda: picture(GREYS, "WEBP", lossless=True),
    "exr": exr,
    "tiled exr": lambda: exr(16),
    "npy": lambda: npy(LAND_M),
    "raw": lambda: LAND_M.tobytes(),
    "xyz": lambda: "\n".join(f"{x} {-y} {z:.2f}" for (y, x), z in np.ndenumerate(LAND_M)).encode(),
    "tar.gz": lambda: tarred({"a.tif": geotiff(LAND_M)}),
    "terragen": lambda: terragen(LAND_M, 90),
    **{
        driver: partial(by_gdal, driver)
        for driver in ("GSBG", "GS7BG", "GSAG", "HFA", "netCDF", "BT")
    },
    "asc": lambda: text(" ", "ncols 33\nnrows 33\nxllcorner 1\nyllcorner 2\ncellsize 30\n"),
    "csv": lambda: text(","),
    "zip": lambda: zipped("a.tif", geotiff(LAND_M)),
    "gzip": lambda: gzip.compress(npy(LAND_M), mtime=0),
}
REFUSED = {
    "empty": (lambda: b"", "empty"),
    "prose": (lambda: b"Dear reader,\nhere are no heights.\n", "no heights"),
    "pdf": (lambda: b"%PDF-1.7\n", "PDF"),
    "web page": (lambda: b"<!doctype html><p>Sign in", "web page"),
    "noise": (lambda: random.Random(1).randbytes(2 * 64 * 64), "noise"),
    "photograph": (lambda: picture(np.dstack([GREYS, GREYS.T, 255 - GREYS]), "JPEG"), "colour"),
    "endless Exif": (lambda: b"\xff\xd8" + b"\xff\xe1\0\x08Exif\0\0" * 1000, "Exif segments"),
    "flat": (lambda: npy(0 * LAND_M), "same value"),
    "only holes": (lambda: npy(LAND_M * np.nan), "no data"),
    "tiny": (lambda: geotiff(LAND_M[:3, :3]), "at least 17"),
    "pickle": (lambda: npy(np.full((20, 20), None), allow_pickle=True), "never loaded"),
    "points": (lambda: b"x,y,z\n" + b"1,2,3\n" * 50, "list of points"),
    "vast png": (lambda: png_header(100_000, 100_000), "limit"),
    "png bomb": (lambda: png_header(10_000, 10_000), "unpacks to more"),
    "vast npy": (lambda: npy(LAND_M).replace(b"(33, 33), }      ", b"(99999, 99999), }"), "limit"),
    "vast exr": (lambda: exr().replace(window(32), window(10**8)), "limit"),
    "exr of tiny tiles": (lambda: exr(1), "tiles must be"),
    "a letter in a Surfer grid": (lambda: b"O".join(by_gdal("GSAG").rsplit(b"7", 9)), "damaged"),
    "a torn JPEG in a TIFF": (tiff_with_a_torn_jpeg, "damaged"),
    "vast grid": (lambda: b"ncols 99999\nnrows 99999\ncellsize 1\n1 2 3", "limit"),
    "zip bomb": (lambda: zipped("a.r16", bytes(300 * 10**6)), "unpacks to more"),
    "zips three deep": (
        lambda: zipped("a.zip", zipped("b.zip", SOUND["zip"]())),
        "another archive",
    ),
    "many members": (
        lambda: zip_of(io.BytesIO(), **dict.fromkeys(map(str, range(1001)), "1")).getvalue(),
        "1,000 files",
    ),
    "many members of a tar": (
        lambda: tarred(dict.fromkeys(map(str, range(1001)), b"1")),
        "1,000 files",
    ),
    "a long list behind a false zip64 record": (
        lambda: empty_files(5000, b"PK\x06\x06" + bytes(60)),
        "1,000 files",
    ),
    "empty files that add up": (
        lambda: zip_of(io.BytesIO(), **{f"{n}.zip": empty_files(900) for n in range(9)}).getvalue(),
        "1,000 files",
    ),
    "tiles that add up": (
        lambda: zip_of(
            io.BytesIO(), **{f"N00E00{n}.hgt": bytes(50 * 10**6) for n in range(6)}
        ).getvalue(),
        "unpacks to more",
    ),
    "sparse bomb": (
        lambda: by_gdal("GTiff", 10_000, sparse_ok=True, tiled=True),
        "unpacks to more",
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="file"):
        (path := tmp_path / name).write_bytes(content)
        return read_heightmap(path)

    return read


@pytest.mark.parametrize("kind", REFUSED)
def test_a_bad_file_is_refused_in_one_line_and_with_little_memory(kind, read):
    make, cause = REFUSED[kind]
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(HeightmapError, match=cause) as refusal:
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 20 * 10**6
    finally:
        tracemalloc.stop()
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize("kind", SOUND)
def test_a_file_that_is_cut_short_is_refused(kind, read):
    content = SOUND[kind]()
    read = partial(read, name="a.r32" if kind == "raw" else "file")
    assert read(content).heightmap.shape == (33, 33)
    for share in 0.01, 0.31, 0.6, 0.9:
        with pytest.raises(HeightmapError):
            read(content[: int(share * len(content))])


@pytest.mark.parametrize("kind", SOUND)
def test_a_damaged_file_gives_finite_heights_or_a_refusal(kind, read):
    rng, sound = random.Random(kind), SOUND[kind]()
    for _ in range(TRIALS):
        content = bytearray(sound)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(rng.choice([min(300, len(content)), len(content)]))
            new = rng.choice([b"\0", b"\xff", b"\xff\xff\xff\x7f", b"-", b"9e99", rng.randbytes(2)])
            content[at : at + rng.choice([len(new)] * 3 + [0, 9])] = new
        with suppress(HeightmapError):
            assert np.isfinite(
                read(bytes(content), "a.r32" if kind == "raw" else "file").heightmap.values
            ).all()
