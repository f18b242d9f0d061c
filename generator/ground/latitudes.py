"""The snow line and the tree line at a latitude. They are round figures for the whole Earth."""

import numpy as np

from generator.ground.climates import CLIMATES, Climate, Zones

LATITUDES_DEG = (0, 20, 30, 40, 46, 52, 60, 70, 80, 90)
SNOW_LINES_M = (4900, 5500, 5100, 4000, 3050, 2400, 1650, 1000, 500, 200)
TREE_LINES_M = (3800, 4000, 3800, 3200, 2200, 1600, 950, 300, 10, 10)
SOUTHERN_CHILL_DEG = 8  # the far south is as cold as the north is this much nearer its pole
MOST_LIFT = 1.15


def zones_at(climate: Climate, latitude_deg: float) -> Zones:
    """A colder climate than the temperate one still lowers both lines, and a drier lifts them."""
    chill_deg = float(np.interp(-latitude_deg, (25, 45), (0, SOUTHERN_CHILL_DEG)))
    lift = min(climate.highest_snow_line_m / CLIMATES["temperate"].highest_snow_line_m, MOST_LIFT)
    snow_m, trees_m = (
        lift * float(np.interp(abs(latitude_deg) + chill_deg, LATITUDES_DEG, lines_m))
        for lines_m in (SNOW_LINES_M, TREE_LINES_M)
    )
    return climate.zones._replace(snow_line_m=snow_m, tree_line_m=trees_m)
