"""Compile every kernel, or load it from the cache, so that no visitor waits for the compiler."""

import hashlib
import io
import json
import os
import secrets
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numba
from filelock import FileLock

from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.jit import PACKAGE, cache_files, has_kernels_in_memory, processor_folder
from generator.pictures.views import draw
from generator.pipeline import generate
from generator.recipe.recipe import Recipe
from generator.work import working

# Between them, these call every kernel with every type that it is ever given.
EXERCISES = {
    "subdivision": Recipe("subdivision", "0", smoothing=3, steepness=2, view="clouds"),
    "midpoint": Recipe("midpoint", "0", view="wireframe"),
    "mended seams": Recipe("midpoint", "0", seams="mended", view="clouds"),
    "diamond-square": Recipe("diamond-square", "0", view="clouds"),
    "spline noise": Recipe("spline-noise", "0", view="clouds"),
    "gradient noise": Recipe("gradient-noise", "0", warp=0.5, view="clouds"),
    "erosion": Recipe("world", "0", weathering=0.5, view="clouds"),
    "canyons": Recipe("world", "0", landform="canyons", view="clouds"),
    "karst": Recipe("world", "0", landform="karst", view="clouds"),
    "true scale": Recipe("earthlike", "0", extent=12, closeup=0.1, size=40, view="clouds"),
    "strata": Recipe("earthlike", "0", landform="canyons", extent=2, view="clouds"),
    "towers": Recipe("earthlike", "0", landform="karst", extent=2, view="clouds"),
    "dunes": Recipe("earthlike", "0", landform="dunes", extent=2, view="clouds"),
    "maps": Recipe("world", "0", view="map", towns=3),
    "antique maps": Recipe("world", "0", view="map", palette="antique"),
    "scenes": Recipe("world", "0"),
    "shores": Recipe("earthlike", "0", extent=4, stand_east=2, stand_south=2, aspect="panorama"),
    "cut blocks": Recipe("world", "0", framing="block"),
}
FIRST_PICTURE = Recipe("earthlike", "0", extent=2, stand_east=1, stand_south=1, eye_height=900)
EXPORTS = ("heights.csv", "unity.zip", "model.glb", "model.stl")

_is_warm = threading.Event()  # this process has every kernel in memory


@cache
def _stamp() -> Path:
    """Where a finished warm-up lists the files that it compiled, for this source and processor."""
    paths = sorted(PACKAGE.rglob("*.py"))
    times = [path.stat().st_mtime_ns for path in paths]  # older Numbas go by these, not by content
    setting = os.fsencode(f"{PACKAGE} {sys.version} {numba.__version__} {times}")
    digest = hashlib.sha256(setting + b"".join(path.read_bytes() for path in paths)).hexdigest()
    return processor_folder() / f"compiled-{digest[:16]}.json"


def is_compiled() -> bool:
    """The files are looked for too, because systems clear their cache folders piecemeal."""
    try:
        names = json.loads(_stamp().read_bytes())
    except (OSError, ValueError):
        return False
    return all((processor_folder() / name).exists() for name in names)


def _write_stamp() -> None:
    names = [path.relative_to(processor_folder()).as_posix() for path in cache_files()]
    processor_folder().mkdir(parents=True, exist_ok=True)
    draft = _stamp().with_suffix(f".{secrets.token_hex(4)}.part")
    draft.write_text(json.dumps(names))
    draft.replace(_stamp())


def compile_if_needed(announce: Callable[[str], object] = lambda step: None) -> None:
    """Processes that start together share the result, instead of sharing the cores."""
    if _is_warm.is_set() or is_compiled():
        return
    with FileLock(_stamp().with_suffix(".lock")):
        if not is_compiled():
            warm_up(announce)


def _exercise(recipe: Recipe) -> None:
    small = recipe.replace(size=40, width=64)
    draw(generate(small), small)


def load_first_kernels() -> None:
    """Those of the studio's first picture. Any other takes a moment to load when it is needed."""
    compile_if_needed()
    with working(threads=1):
        _exercise(FIRST_PICTURE)


def warm_up(announce: Callable[[str], object] = lambda step: None) -> None:
    was_cold = not has_kernels_in_memory()
    with working(threads=1):
        for number, (name, recipe) in enumerate(EXERCISES.items(), 1):
            announce(f"{number}/{len(EXERCISES)} {name}")
            _exercise(recipe)
        announce("files")
        for name in EXPORTS:
            FORMATS[name].write(Source(Recipe("world", "0", size=40)), io.BytesIO())
    # A process that had kernels in memory has not put them back in a cache that was cleared.
    if was_cold and not is_compiled():
        _write_stamp()
    _is_warm.set()
