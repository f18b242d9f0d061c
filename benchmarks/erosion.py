"""Routing and incision against fastscapelib, and `world` measured in its steps.

Both sides route a rough, all-land 513² grid to its border through its hollows, sum the drained
area, and take one implicit stream-power step.
"""

from collections.abc import Callable

import fastscapelib
import numpy as np

from benchmarks.harness import best_seconds, compare
from generator import Recipe, Terrain, generate
from generator.erosion.gullies import WANDER
from generator.erosion.incision import AREA_EXPONENT, incise, stream_power
from generator.erosion.routing import accumulate, route
from generator.work import working

SIZE, ERODIBILITY, YEARS = 513, 1e-5, 1e4
WORLD_BUDGET_STEPS = 8


def rough_land() -> Terrain:
    return generate(Recipe("diamond-square", "bench", size=SIZE, water=0))


def peer_step_of(terrain: Terrain) -> Callable[[], object]:
    spacings = [terrain.spacing_m] * 2
    grid = fastscapelib.RasterGrid([SIZE] * 2, spacings, fastscapelib.NodeStatus.FIXED_VALUE)
    operators = [fastscapelib.SingleFlowRouter(), fastscapelib.MSTSinkResolver()]
    graph = fastscapelib.FlowGraph(grid, operators)
    eroder = fastscapelib.SPLEroder(graph, ERODIBILITY, AREA_EXPONENT, 1, 1e-5)
    doubles = terrain.heights_m.astype(np.float64)

    def step(grid: object = grid) -> object:  # the grid must outlive its graph
        graph.update_routes(doubles)
        return doubles - eroder.erode(doubles, graph.accumulate(1.0), YEARS)

    return step


def run() -> None:
    terrain = rough_land()
    heights, spacing, peer_step = terrain.heights_m.copy(), terrain.spacing_m, peer_step_of(terrain)

    def our_step() -> object:
        flow = route(heights, np.uint64(1), WANDER)
        power = stream_power(accumulate(flow, spacing * spacing))
        return incise(heights, flow, 0.0, power * (ERODIBILITY * YEARS / spacing))

    with working(threads=1):
        compare("one step, one thread", our_step, "fastscapelib", peer_step, target=3)
    with working(threads=2):
        world, step = best_seconds(lambda: generate(Recipe("world", "bench")), peer_step)
    print(
        f"  default world at 1025, two threads: {world:.2f} s, or {world / step:.1f} fastscapelib "
        f"steps (target at most {WORLD_BUDGET_STEPS})"
    )
