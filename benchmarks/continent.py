"""A continent, its windows, its tiles and its drawings, on two threads, in fastscapelib steps."""

import resource
from collections.abc import Callable
from itertools import count

import numpy as np

from benchmarks.erosion import peer_step_of, rough_land
from benchmarks.harness import Task, best_seconds
from benchmarks.tiles import served
from generator import Recipe, generate
from generator.caches import store
from generator.pictures.map.tiles import Tile
from generator.preview import preview
from generator.work import working

LAND = Recipe("continent", "bench")
WINDOWS_KM, ZOOMS = (1000, 300, 100, 60, 30, 3, 0.5), (0, 2, 4, 6, 8, 12)


def _afresh(task: Callable[[], object]) -> Task:
    return lambda: (store.forget(), task())


def _summit_km() -> list[float]:
    terrain = generate(LAND.replace(size=257))
    south, east = np.unravel_index(terrain.heights_m.argmax(), terrain.heights_m.shape)
    return [float(n) * terrain.spacing_m / 1000 for n in (east, south)]


def _first_window(width_km: float, middle_km: list[float]) -> Task:
    """Each call is far from the last, so that no finer level is left from it."""
    shifts_km = count(0, max(2 * width_km, 150) % 700)

    def grow() -> None:
        east_km, south_km = np.clip(np.subtract(middle_km, width_km / 2), 0, LAND.extent - width_km)
        east_km = abs(east_km - next(shifts_km))
        generate(LAND.replace(closeup=width_km, closeup_east=east_km, closeup_south=south_km))

    return grow


def _panning(z: int, middle_km: list[float]) -> Task:
    x, y = (int(km / LAND.extent * 2**z) for km in middle_km)
    steps = count(1)
    served(LAND, Tile(z, x, y))
    return lambda: served(LAND, Tile(z, (x - next(steps)) % 2**z, y))


def _stroking() -> Task:
    heights_m = count(3000, 10)
    line = [[0.3, 0.4], [0.6, 0.5]]
    return lambda: served(
        LAND.replace(sketch=[{"tool": "range", "points": line, "height": next(heights_m)}]),
        Tile(0, 0, 0),
    )


def run() -> None:
    peer_step = peer_step_of(rough_land())

    def report(name: str, target: float, *tasks: Task) -> None:
        steps = (np.divide(*best_seconds(task, peer_step, repeats=3)) for task in tasks)
        each = ", ".join(f"{ratio:.1f}" for ratio in steps)
        print(f"  {name}: {each} steps (target at most {target})", flush=True)

    with working(threads=2):
        middle_km = _summit_km()
        report("the whole at 1025², from nothing", 12, _afresh(lambda: generate(LAND)))
        report("its preview, from nothing", 6, _afresh(lambda: preview(LAND)))
        report(
            f"a first window of {WINDOWS_KM} km",
            10,
            *(_first_window(km, middle_km) for km in WINDOWS_KM),
        )
        report(f"a neighbouring tile at zooms {ZOOMS}", 2, *(_panning(z, middle_km) for z in ZOOMS))
        report("a stroke to its new map", 8, _stroking())
        generate(LAND.replace(extent=5000))
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    print(f"  the process held at most {peak_mb} MB, with 5,000 km last (target under 1,500)")
