"""Roads and ferries between neighbouring towns, and the passes that they cross."""

from collections.abc import Iterator
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from generator.places.place import Place
from generator.places.routing import Country, reachable_from, way_between
from generator.places.survey import Survey

PASS_CLIMB, PASSES_APART_CELLS, MOST_PASSES = 0.16, 10, 4  # the first as a share of the relief
AROUND = np.array(list(np.ndindex(4, 4))) - 1


class Network(NamedTuple):
    roads: list[Place]
    passes: list[Place]
    cut_off: list[Place]  # towns that no road can reach


def _point_of(survey: Survey, town: Place) -> int:
    if survey.is_continent:  # a town stands between its points, maybe nearest to a wet one
        around = (np.floor(town.line[0] * survey.cells).astype(int) + AROUND)[:, ::-1]
        around = around.clip(0, np.subtract(survey.is_sea.shape, 1))
        aways = np.square(survey.in_widths(around) - town.line).sum(axis=1)
        row, column = around[(aways + survey.is_open_water[tuple(around.T)]).argmin()].tolist()
    else:
        row, column = survey.point_at(town.line[0])
    return row * (survey.cells + 1) + column


def _neighbours(points: list[int], columns: int) -> list[tuple[int, int]]:
    """The relative neighbourhood graph (Toussaint 1980), from its shortest edge up."""
    places = np.column_stack(np.divmod(points, columns))
    squares = np.square(places[:, None] - places).sum(axis=2)
    pairs = sorted(combinations(range(len(points)), 2), key=lambda pair: squares[pair])
    return [(a, b) for a, b in pairs if np.maximum(squares[a], squares[b]).min() >= squares[a, b]]


def _new_stretches(
    country: Country, way: list[int], built: set[frozenset[int]]
) -> Iterator[tuple[str, list[int]]]:
    def kind_of(step: tuple[int, int]) -> str:
        if frozenset(step) in built:
            return ""
        return "ferry" if country.is_water[list(step)].any() else "road"

    for kind, steps in groupby(pairwise(way), kind_of):
        if kind:
            first, *rest = steps
            yield kind, [*first, *(end for _, end in rest)]


def _pass_on(survey: Survey, way: list[int]) -> Place | None:
    heights_m = survey.surface_m.ravel()[way]
    top = int(heights_m.argmax())
    climb_m = heights_m[top] - max(heights_m[: top + 1].min(), heights_m[top:].min())
    if climb_m < PASS_CLIMB * survey.relief_m or not survey.is_hilly:
        return None
    line = survey.in_widths(divmod(way[top], survey.cells + 1))
    return Place("", "pass", line, height_m=float(heights_m[top]))


def _joinable(survey: Survey, country: Country, towns: list[Place]) -> list[Place]:
    """The towns that roads can join. One put in the water, or beyond a cliff, is left out."""
    left = [town for town in towns if not country.is_water[_point_of(survey, town)]]
    best: list[Place] = []
    while len(left) > len(best):
        region = reachable_from(country, _point_of(survey, left[0]))
        best = max(best, [town for town in left if region[_point_of(survey, town)]], key=len)
        left = [town for town in left if not region[_point_of(survey, town)]]
    return best


def network_of(survey: Survey, country: Country, towns: list[Place], are_edited: bool) -> Network:
    joined = _joinable(survey, country, towns) if are_edited else towns
    points, columns = [_point_of(survey, town) for town in joined], survey.cells + 1
    country = country._replace(is_road=country.is_road.copy())
    built: set[frozenset[int]] = set()
    roads: list[Place] = []
    passes: list[Place] = []
    for a, b in _neighbours(points, columns) if points else ():
        way = way_between(country, points[a], points[b])
        for kind, stretch in _new_stretches(country, way, built):
            line = survey.in_widths(np.column_stack(np.divmod(stretch, columns)))
            if survey.is_continent:
                for town, point in zip(joined, points, strict=True):
                    line[np.equal(stretch, point)] = town.line[0]
            name = f"{joined[a].name} to {joined[b].name}"
            roads.append(Place(f"{kind}-{len(roads) + 1}", kind, line, name))
        built.update(map(frozenset, pairwise(way)))
        country.is_road[way] = True
        if (found := _pass_on(survey, way)) and len(passes) < MOST_PASSES:
            others = np.concatenate([place.line for place in (*passes, *joined)])
            if np.abs(others - found.line).max(axis=1).min() * survey.cells > PASSES_APART_CELLS:
                passes.append(found._replace(id=f"pass-{len(passes) + 1}"))
    ids = {town.id for town in joined}
    return Network(roads, passes, [town for town in towns if town.id not in ids])
