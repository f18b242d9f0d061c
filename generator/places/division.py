"""A land divided among its capitals, and the style of each realm's names."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from generator.arrays import Array
from generator.places.borders import Stretch, borders_of
from generator.places.claims import claims_on
from generator.places.place import Place
from generator.places.styles import STYLES
from generator.places.survey import Survey

GRAIN_M = 0.01  # outlines are rounded to this, so that lines that meet do so exactly
# The year's mean heat and the wetness in which each style sounds most at home.
HOMELANDS = {
    "english": (10, 0.9), "norse": (1, 1.0), "gaelic": (7, 1.3), "latin": (17, 0.55),
    "desert": (23, 0.1), "ocean": (26, 1.2),
}  # fmt: skip
FOREIGN_C, FOREIGN_WETNESS, WETTEST = 8, 0.67, 1.3  # the first two each cost 1
REPEATING = 1.3  # the cost of a style for each realm that has it, beside that of a foreign climate

Claims = dict[int, shapely.Geometry]  # by each realm's number. They cover the sea too.


class Division(NamedTuple):
    """Lengths are in metres on the whole land."""

    stretches: list[Stretch]
    claims: Claims
    frame: shapely.Polygon  # a little wider than the land

    def realm_at(self, position_m: Array) -> int:
        aways_m = shapely.distance(list(self.claims.values()), shapely.Point(position_m))
        return list(self.claims)[int(aways_m.argmin())]


def faces_between(lines_m: Sequence[Array], frame: shapely.Polygon) -> Array:
    lines = [frame.exterior, *map(shapely.LineString, lines_m)]
    noded = shapely.union_all(lines, grid_size=GRAIN_M)
    return shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))


def gathered(faces: Array, numbers: Sequence[int]) -> Claims:
    return {n: shapely.union_all(faces[np.equal(numbers, n)]) for n in sorted(set(numbers))}


def divided(survey: Survey, capitals: dict[int, Array], seed: str) -> Division:
    owners, cell_m = claims_on(survey, capitals, seed), survey.terrain.spacing_m
    stretches = borders_of(survey, owners)
    # Borders end half a cell beyond the land, and must cross the frame to close its faces.
    frame = shapely.box(*cell_m * np.array([-0.4, -0.4, *np.subtract(owners.shape[::-1], 0.6)]))
    faces = faces_between([stretch.line_m for stretch in stretches], frame)
    rows, columns = np.indices(owners.shape).reshape(2, -1)
    numbers = []
    for face in faces:
        inside = owners.ravel()[shapely.contains_xy(face, cell_m * columns, cell_m * rows)]
        column, row = np.rint(shapely.get_coordinates(face.point_on_surface())[0] / cell_m)
        votes = np.append(inside, owners[int(row), int(column)])
        numbers.append(int(np.bincount(votes).argmax()))
    return Division(stretches, gathered(faces, numbers), frame)


def styles_of(survey: Survey, capitals: Sequence[Place], first: str) -> list[str]:
    """The first realm has the recipe's style. Each other takes a fresh one that suits it."""
    styles, weather = [first], survey.terrain.weather
    for capital in capitals[1:]:
        costs = {style: REPEATING * styles.count(style) for style in STYLES}
        if weather:
            row, column = survey.point_at(capital.line[0])
            here_c = float(weather.temperature_c[row, column])
            here = min(float(weather.wetness[row, column]), WETTEST)
            for style, (heat_c, wetness) in HOMELANDS.items():
                costs[style] += abs(here_c - heat_c) / FOREIGN_C
                costs[style] += abs(here - wetness) / FOREIGN_WETNESS
        styles.append(min(costs, key=costs.__getitem__))
    return styles
