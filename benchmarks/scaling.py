"""Default `world` from 1025 to 4097 points, and its widest pictures, on two threads."""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np

from benchmarks.harness import best_seconds
from generator import Recipe, draw, generate
from generator.work import working

RECIPE = Recipe("world", "bench")


def _grow() -> str:
    tasks = (partial(generate, RECIPE.replace(size=size)) for size in (1025, 4097))
    small, large = best_seconds(*tasks, repeats=3)
    return f"{small:.2f} s and {large:.2f} s: {large / small:.1f}× (target at most 22×)"


def _compare() -> str:
    coarse = generate(RECIPE.replace(size=257)).heights_m.ravel()
    finer = (generate(RECIPE.replace(size=256 * n + 1)).heights_m[::n, ::n] for n in (4, 16))
    alike = " and ".join(f"{np.corrcoef(coarse, fine.ravel())[0, 1]:.4f}" for fine in finer)
    return f"1025 and 4097 points correlate with 257 by {alike} (target at least 0.98)"


def _draw(size: int, aspect: str) -> str:
    recipe = RECIPE.replace(size=size, aspect=aspect, width=7680)
    terrain, started = generate(recipe), time.perf_counter()
    width, height = draw(terrain, recipe).size
    return f"a {width} × {height} scene of {size} points: {time.perf_counter() - started:.1f} s"


def with_peak(task: Callable[[], str]) -> str:
    with working(threads=2):
        line = task()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{line}; peak {peak * (1 if sys.platform == 'darwin' else 1024) / 1e9:.2f} GB"


def run() -> None:
    pictures = (1025, "16:9"), (4097, "16:9"), (4097, "portrait")
    for task in _grow, _compare, *(partial(_draw, *picture) for picture in pictures):
        # In a process of its own, so that the peak memory is this task's alone.
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            print(" ", process.submit(with_peak, task).result(), flush=True)
