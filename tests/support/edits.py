"""Random edits, and what must hold of the rivers on any land."""

from contextlib import suppress

import numpy as np
from matplotlib.path import Path
from scipy import ndimage

from generator import RecipeError
from generator.recipe.edits.tools import TOOLS


def random_edit(tool, middle_km, size_km, chance):
    count = (
        chance.integers(2 if tool in ("path", "river", "trail") else 1, 5)
        if TOOLS[tool].is_line
        else 6
    )
    turns = np.sort(chance.uniform(0, 1, count) + np.arange(count)) * 2 * np.pi / count
    radii = size_km * chance.uniform(0.5, 1, count)
    points = np.round(middle_km + (radii * [np.cos(turns), np.sin(turns)]).T, 3)
    edit = {
        "tool": tool,
        "points": points.tolist(),
        "blend": round(size_km * chance.uniform(150, 500)),
    }
    if tool in ("raise", "lower"):
        edit |= {"width": round(700 * size_km), "height": round(size_km * chance.uniform(50, 250))}
    return edit


EDITS = [  # for land that is over 10 km wide
    {"tool": "raise", "points": [[9, 9]], "height": 120},
    {"tool": "flatten", "points": [[8, 8], [8.3, 8], [8.3, 8.2], [8, 8.2]]},
    {"tool": "path", "points": [[8.3, 8.1], [9, 8.6]]},
    {"tool": "lake", "points": [[7, 9], [7.8, 9], [7.5, 9.7]]},
    {"tool": "forest", "points": [[9, 7], [9.8, 7], [9.5, 7.7]]},
]


def positions_m(terrain):
    south, east = np.indices(terrain.heights_m.shape) * terrain.spacing_m
    return np.dstack([east, south]) + terrain.origin_m


def outside_m(edit, places_m):
    """The distance from an edit's footprint, the slow and plain way."""
    line = 1000 * np.array(edit["points"])
    is_outline = "width" not in edit
    ends = np.roll(line, -1, 0) if is_outline else np.vstack([line[1:], line[-1:]])
    away = np.full(places_m.shape[:-1], np.inf)
    for start, end in zip(line, ends, strict=True):
        along = np.clip(
            (places_m - start) @ (end - start) / max(np.sum((end - start) ** 2), 1e-9), 0, 1
        )
        away = np.minimum(
            away, np.linalg.norm(places_m - start - along[..., None] * (end - start), axis=-1)
        )
    if is_outline:
        return np.where(
            Path(line).contains_points(places_m.reshape(-1, 2)).reshape(away.shape), -away, away
        )
    return away - edit["width"] / 2


def dry_ends(terrain, within=4):
    """The last points of the rivers that end far from water, the border and every other river."""
    is_wet = (terrain.pictured.heights_m < terrain.water_levels_m) & ~np.isin(
        terrain.water_levels_m, [0, *(lake.level_m for lake in terrain.lakes)], invert=True
    )
    is_wet[[0, -1]] = is_wet[:, [0, -1]] = True
    away, ends = ndimage.distance_transform_edt(~is_wet), []
    for river in terrain.rivers:
        end = river.points[-1]
        others = [other.points for other in terrain.rivers if other is not river]
        is_joined = any(np.abs(points - end).max(axis=1).min() <= within for points in others)
        if away[tuple(end)] > within and not is_joined:
            ends.append(tuple(end.tolist()))
    return ends


def climbs_m(terrain):
    return max([0, *(np.diff(terrain.heights_m[tuple(r.points.T)]).max() for r in terrain.rivers)])


def crowded(recipe):
    """With nearly as many edits as a link holds. They are clearings, which are quick to grow."""
    chance = np.random.default_rng(0)
    outlines = [chance.uniform(0.1, 1.1, (100, 2)) + np.divmod(n, 8) for n in range(30)]
    edits = [{"tool": "clearing", "points": outline.tolist()} for outline in outlines]
    while True:
        try:
            recipe.replace(edits=edits)
            break
        except RecipeError:
            edits.pop()
    for count in range(99, 2, -1):
        with suppress(RecipeError):
            last = {"tool": "clearing", "points": outlines[-1][:count].tolist()}
            return recipe.replace(edits=[*edits, last])
    return recipe.replace(edits=edits)
