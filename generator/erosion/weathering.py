"""Erosion as a step for any method: rivers cut into the finished land, with no more uplift."""

import numpy as np

from generator.arrays import Grid
from generator.erosion.deposition import deposit
from generator.erosion.gullies import WANDER, Erosion, cut_gullies, double
from generator.erosion.hillslopes import relax_talus
from generator.erosion.incision import incise, stream_power
from generator.erosion.routing import accumulate, route
from generator.numerics.resampling import resample
from generator.numerics.seeded import SeededNoise

STEPS = 12
FULL_CUT = 0.16  # K·dt of one step, in cells
SILTING = 0.25  # the share of a hollow's depth that each step fills
REPOSE = 1.0


def weather_reference(heights: Grid, amount: float, seeded: SeededNoise) -> Grid:
    """Cut the main valleys into the reference grid. Heights are in widths of the land."""
    spacing = 1 / (heights.shape[1] - 1)
    repose = np.full_like(heights, REPOSE / amount)
    for step in range(STEPS):
        flow = route(heights, seeded.key(f"weathering {step // 3}"), WANDER)
        cells = accumulate(flow)
        heights = heights + SILTING * amount * (flow.flooded - heights)
        heights = incise(heights, flow, 0.0, FULL_CUT * amount * stream_power(cells))
        heights = relax_talus(heights, spacing, repose, 0.01 * amount)
    depth = 0.025 * amount * max(float(heights.max()), 0)
    return deposit(heights, flow, cells * (spacing * spacing), spacing, depth)


def weather(
    heights: Grid, reference: Grid, weathered: Grid, amount: float, seeded: SeededNoise
) -> Grid:
    """Carry the weathered reference grid to finer levels, keeping some of the land's own detail."""
    conditions = Erosion(
        0.22 * float(np.sqrt(amount)), 0.6 * amount, 0.02 * amount, REPOSE / amount
    )
    kept = (1 - 0.7 * amount) * (1 - 0.7 * amount)
    while weathered.shape[1] < heights.shape[1]:
        weathered = double(weathered, seeded)
        shape = (len(weathered), weathered.shape[1])
        finer = resample(heights, shape)
        weathered = cut_gullies(
            weathered + kept * (finer - resample(reference, shape)), seeded, conditions
        )
        reference = finer
    return resample(weathered, (len(heights), heights.shape[1]))
