"""Each file of the default `world` at 4097 points, against growing that land, on two threads."""

import os
import tempfile
import time
from concurrent.futures import Future, ProcessPoolExecutor, wait
from contextlib import suppress
from multiprocessing import get_context

import numpy as np
import psutil

from generator import Recipe
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.work import working

RECIPE = Recipe("world", "bench", size=4097)
SAMPLE_SECONDS = 0.05


def _write(name: str, source: Source) -> int:
    with tempfile.TemporaryFile() as out:
        FORMATS[name].write(source, out)
        return out.tell()


def _clocks() -> np.ndarray:
    """Seconds on the wall, and those of processors, which other programs disturb less."""
    return np.array([time.perf_counter(), sum(os.times()[:4])])


def _measure(name: str) -> tuple[np.ndarray, np.ndarray, int]:
    with working(threads=2):
        _write(name, Source(RECIPE.replace(size=40, width=64)))  # loads libraries and kernels
        source, started = Source(RECIPE), _clocks()
        source.terrain  # noqa: B018  (it is grown on first use)
        grown = _clocks()
        size = _write(name, source)
        return grown - started, _clocks() - grown, size


def _peak_bytes(job: Future) -> int:
    """The most memory that the process doing the job holds."""
    peak = 0
    while wait([job], SAMPLE_SECONDS).not_done:
        with suppress(psutil.NoSuchProcess):
            peak = max([peak, *(child.memory_info().rss for child in psutil.Process().children())])
    return peak


def run() -> None:
    for name in (name for name in FORMATS if name not in ("picture.jpg", "picture.webp")):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            job = process.submit(_measure, name)
            peak, (growing, writing, size) = _peak_bytes(job), job.result()
        wall, processor = writing / growing
        print(
            f"  {name}: {writing[0]:.2f} s, {wall:.2f}× the {growing[0]:.2f} s of growing "
            f"({processor:.2f}× in processor time); peak {peak / 1e9:.2f} GB; {size / 1e6:.1f} MB",
            flush=True,
        )
    print("  targets: at most 3× and 2 GB")
    size = _write("model.glb", Source(RECIPE.replace(size=1025)))
    print(f"  model.glb at 1025 points: {size / 1e6:.1f} MB (target under 15 MB)")
