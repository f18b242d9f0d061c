"""Each of our readers, on sound and on awkward input, at one size and at ten times that size."""

import gzip
import io
import json
import math
import struct
import tempfile
import time
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
from PIL import Image

from generator import Recipe
from generator.caches import store
from generator.exports.batch import read_seeds
from generator.exports.reading import read_recipe
from generator.exports.recipes.recipe_file import parse_json
from generator.heightmaps.files import read_heightmap
from generator.recipe.catalogue import SETTINGS
from generator.recipe.seeds import clean_seed
from generator.recipe.sketch.setting import packed
from tests.support.heightmaps import geotiff, land_m

Reader = Callable[[Any], object]
Maker = Callable[[int], object]  # of an input, from its size

MOST_GROWTH = 25  # linear is 10, and quadratic 100
LEAST_SECONDS = 0.002  # a shorter time is mostly noise, and counts as this
MARKS = "\u0315\u0316"  # out of their canonical order, so that normalising must sort them
PIECES = (
    *" \n\t,;.-_/\\\"'“{[&%#1a?!=", "/* ", '\\"', "//", "1,", "1 ", "1.", "a.", "/l/", "&amp;",
    "%25", '"a":', "é", MARKS, quote(MARKS),
)  # fmt: skip


def _repeated(before: str, after: str = "", as_bytes: bool = False) -> dict[str, Maker]:
    """A run of each awkward piece, in the middle of a text."""

    def maker(piece: str) -> Maker:
        def make(letters: int) -> str | bytes:
            text = before + piece * (letters // len(piece)) + after
            return text.encode() if as_bytes else text

        return make

    return {f"{piece!a} after {before[-12:]!a}": maker(piece) for piece in PIECES}


def _strokes() -> dict[str, Maker]:
    def stroke(places: Callable[[Any], tuple[Any, Any]]) -> Maker:
        def make(count: int) -> str:
            points = np.column_stack(places(np.linspace(0, 1, count))).round(3).tolist()
            return json.dumps([{"tool": "river", "points": points}])

        return make

    return {
        "a scribble": stroke(lambda t: tuple(np.random.default_rng(1).random((2, len(t))))),
        "a zigzag": stroke(lambda t: (t, np.arange(len(t)) % 2)),
        "a spiral": stroke(
            lambda t: (0.5 + t / 2 * np.cos(999 * t), 0.5 + t / 2 * np.sin(999 * t))
        ),
        "a smooth line": stroke(lambda t: (t, 0.5 + np.sin(20 * t) / 3)),
    }


def _saved(save: Callable[[io.BytesIO, Any], object]) -> Maker:
    def make(points: int) -> bytes:
        save(out := io.BytesIO(), land_m(math.isqrt(points), math.isqrt(points)))
        return out.getvalue()

    return make


def _grids() -> dict[str, Maker]:
    def zipped(out: io.BytesIO, heights: Any) -> None:
        with zipfile.ZipFile(out, "w") as archive:
            archive.writestr("heights.tif", geotiff(heights))
            for number in range(heights.size // 1000):
                archive.writestr(f"{number}.txt", "note")

    def esri(out: io.BytesIO, heights: Any) -> None:
        header = "ncols {0}\nnrows {0}\ncellsize 30".format(len(heights))
        np.savetxt(out, heights, "%.1f", header=header, comments="")

    return {
        "CSV": _saved(lambda out, heights: np.savetxt(out, heights, "%.1f", ",")),
        "ASCII grid": _saved(esri),
        "GeoTIFF": _saved(lambda out, heights: out.write(geotiff(heights))),
        "gzip": _saved(lambda out, heights: out.write(gzip.compress(geotiff(heights), 1))),
        "zip": _saved(zipped),
        "NumPy": _saved(np.save),
        "raw": _saved(lambda out, heights: out.write(abs(heights).astype("<u2").tobytes())),
        "PNG": _saved(lambda out, h: Image.fromarray(abs(h).astype(np.uint16)).save(out, "PNG")),
    }


def _pictures() -> dict[str, Maker]:
    def webp(count: int) -> bytes:
        return b"RIFF" + struct.pack("<I", 4 + 8 * count) + b"WEBP" + b"JUNK\0\0\0\0" * count

    chunk = b"\0\0\0\0juNk" + struct.pack(">I", zlib.crc32(b"juNk"))
    exif = b"\xff\xe1\x00\x6cExif\0\0" + bytes(100)
    return {
        "PNG chunks": lambda count: b"\x89PNG\r\n\x1a\n" + chunk * count,
        "WebP chunks": webp,
        "JPEG comments": lambda count: b"\xff\xd8" + b"\xff\xfe\x00\x02" * count,
        "JPEG Exif segments": lambda count: b"\xff\xd8" + exif * count,
    }


def _clean_every_setting(text: str) -> None:
    for setting in SETTINGS.values():
        with suppress(ValueError):
            setting.clean(text)


def _cases(folder: Path) -> Iterator[tuple[str, Reader, int, dict[str, Maker]]]:
    def heightmap(content: bytes) -> object:
        (path := folder / "heights.raw").write_bytes(content)
        return read_heightmap(path)

    in_json = _repeated('{"seed": ', "x}", True) | _repeated('{"seed": "', "", True)
    yield "recipe.json", parse_json, 9_000, in_json | _repeated("", "{}", True)
    yield "a picture's link", read_recipe, 4_000, _pictures()
    in_links = _repeated("/l/1/world/a/?", "x") | _repeated("/l/1/world/a/?title=", "x")
    yield "a permalink", Recipe.from_link, 790, in_links | _repeated("/l/1/world/", "x/")
    yield "a seed", clean_seed, 9_000, _repeated("a", "a")
    yield "--seeds", read_seeds, 9_000, _repeated("1", "a")
    yield "a setting", _clean_every_setting, 2_000, _repeated("1", "x") | _repeated("[", "]")
    yield "a stroke", packed, 5_000, _strokes()
    yield "a heightmap", heightmap, 100_000, _grids()
    yield "a heightmap's metadata", heightmap, 4_000, _pictures()
    in_text = _repeated("1,2\n" * 40 + "1", "x", True) | _repeated("ncols", "x", True)
    yield "a heightmap as text", heightmap, 20_000, in_text | _repeated("1;1", "x\n", True)


def _cpu_seconds(read: Reader, given: object) -> float:
    def once() -> float:
        store.forget()
        started = time.process_time()
        with suppress(ValueError):  # to refuse is a reader's work too
            read(given)
        return time.process_time() - started

    return min(once() for _ in range(3))


def run() -> None:
    missed = []
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name, read, size, makers in _cases(Path(folder)):
            growth, slowest = {}, {}
            for kind, make in makers.items():
                usual, slowest[kind] = (_cpu_seconds(read, make(n)) for n in (size, 10 * size))
                growth[kind] = slowest[kind] / max(usual, LEAST_SECONDS)
            print(
                f"  {name}, {len(makers)} inputs of {size:,} and {10 * size:,}: the time grows at "
                f"most {max(growth.values()):.1f}×, to {1000 * max(slowest.values()):.0f} ms",
                flush=True,
            )
            missed += [f"{name}, {k}: {n:.0f}×" for k, n in growth.items() if n > MOST_GROWTH]
    if missed:
        raise SystemExit("\n".join(["Worse than linear:", *missed]))
