"""From the end of a stroke to the map's first new tile, on two threads, in fastscapelib steps."""

from itertools import count
from random import Random

from benchmarks.erosion import peer_step_of, rough_land
from benchmarks.harness import Task, best_seconds
from benchmarks.tiles import served
from generator import PRESETS, Recipe
from generator.pictures.map.tiles import Tile
from generator.work import working

ISLAND = PRESETS["drawn-island"]
WHOLE = Tile(0, 0, 0)
STROKES = {
    "range": [[0.3, 0.5], [0.5, 0.55], [0.55, 0.7]],
    "river": [[0.7, 0.35], [0.75, 0.45], [0.72, 0.55]],
    "land": [[0.75, 0.65], [0.92, 0.68], [0.9, 0.88], [0.78, 0.85]],
    "forest": [[0.2, 0.4], [0.4, 0.4], [0.4, 0.7], [0.25, 0.7]],
}


def _adding(tool: str) -> Task:
    """Each time the stroke lies a little farther south, so that no cache knows it."""
    shifts = count()

    def add() -> None:
        shift = next(shifts) / 250
        stroke = {"tool": tool, "points": [[east, south + shift] for east, south in STROKES[tool]]}
        served(ISLAND.replace(sketch=[*ISLAND.sketch, stroke]), WHOLE)

    return add


def _among_ranges(ranges: int) -> Task:
    rng = Random(1)

    def stroke() -> dict[str, object]:
        east, south = rng.uniform(0.1, 0.8), rng.uniform(0.1, 0.8)
        return {"tool": "range", "points": [[east, south], [east + 0.1, south + 0.05]]}

    sketch = [stroke() for _ in range(ranges)]
    return lambda: served(Recipe("earthlike", "ranges", sketch=[*sketch, stroke()]), WHOLE)


def run() -> None:
    peer_step = peer_step_of(rough_land())
    with working(threads=2):
        for tool in STROKES:
            ours, step = best_seconds(_adding(tool), peer_step)
            print(f"  one more {tool}: {ours:.2f} s, or {ours / step:.1f} steps (target at most 2)")
        few, *more = (best_seconds(_among_ranges(n), repeats=3)[0] for n in (40, 60, 120))
        ratios = " and ".join(f"{seconds / few:.1f}×" for seconds in more)
        print(f"  one more range among 40: {few:.2f} s; among 60 and 120, {ratios} that")
