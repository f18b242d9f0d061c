"""Ten drawings that differ in kind, and measures of how well a land follows one."""

import numpy as np
from PIL import Image, ImageDraw

from generator import Recipe
from generator.recipe.presets import DRAWN_ISLAND


def stroke(tool, *numbers, **sizes):
    """The points are in hundredths."""
    return {"tool": tool, "points": (np.reshape(numbers, (-1, 2)) / 100).tolist(), **sizes}


def ring(tool, east, south, across, down=None, **sizes):
    turns = np.linspace(0, 2 * np.pi, 28, endpoint=False)
    points = np.c_[east + across * np.cos(turns), south + (down or across) * np.sin(turns)]
    return stroke(tool, *points.round(1).ravel(), **sizes)


DRAWINGS = {
    "polygon": {"extent": 30, "sketch": [
        stroke("land", 10, 30, 60, 10, 90, 60, 30, 90),
        stroke("range", 30, 30, 60, 30, height=2000, width=0.12),
        stroke("river", 40, 40, 45, 60, 50, 85),
    ]},
    "island": {"extent": 30, "sketch": DRAWN_ISLAND},
    "crescent": {"extent": 40, "sketch": [
        ring("land", 50, 50, 42), ring("sea", 68, 50, 27),
        stroke("range", 42, 20, 26, 36, 24, 60, 42, 80, height=1800, width=0.08),
    ]},
    "archipelago": {"extent": 50, "sketch": [
        ring("land", 30, 32, 22, 18), ring("land", 70, 66, 20, 24), ring("land", 25, 78, 11),
        ring("land", 76, 20, 9, 6), stroke("range", 20, 30, 40, 34, height=1500, width=0.07),
        stroke("volcano", 70, 66, height=2200), stroke("hills", 22, 78, 28, 78, width=0.05),
    ]},
    "mainland": {"extent": 60, "sketch": [
        stroke("land", 0, 0, 100, 0, 100, 45, 78, 60, 60, 55, 45, 78, 20, 70, 0, 85),
        stroke("range", 10, 20, 45, 14, 85, 22, height=3000, width=0.11),
        stroke("river", 30, 26, 36, 44, 52, 52, 54, 68), stroke("river", 66, 28, 58, 42, 46, 49),
    ]},
    "continent": {"extent": 300, "shape": "4x3", "sketch": [
        stroke("land", 6, 40, 20, 12, 50, 18, 80, 8, 94, 40, 82, 84, 58, 72, 40, 92, 14, 76),
        stroke("range", 20, 26, 18, 50, 26, 72, height=4200, width=0.06),
        stroke("range", 60, 28, 80, 24, height=2400, width=0.05),
        stroke("river", 28, 42, 48, 48, 68, 54, 90, 62), ring("desert", 42, 68, 10),
        ring("forest", 72, 42, 12),
    ]},
    "lake": {"extent": 24, "sketch": [
        ring("land", 50, 50, 44, 40), ring("lake", 50, 48, 13, 8),
        stroke("range", 28, 28, 52, 22, 74, 30, height=1500, width=0.1),
        stroke("river", 52, 55, 60, 70, 56, 92),
    ]},
    "plateau": {"extent": 36, "sketch": [
        stroke("land", 8, 10, 90, 8, 92, 90, 10, 88), ring("plateau", 38, 36, 20, 16, height=800),
        stroke("hills", 66, 62, 76, 76), ring("plain", 32, 72, 16, 10),
        stroke("river", 42, 40, 44, 60, 30, 72, 22, 92),
    ]},
    "gap": {"extent": 40, "sketch": [
        ring("land", 50, 50, 45), stroke("range", 18, 52, 82, 48, height=2400, width=0.1),
        stroke("river", 44, 20, 50, 40, 48, 60, 54, 97),
    ]},
    "over land": {"extent": 40, "landform": "highlands", "outline": "none", "sketch": [
        stroke("range", 20, 25, 55, 20, height=2600, width=0.1), ring("lake", 72, 66, 9, 6),
        stroke("river", 38, 36, 40, 56, 28, 76, 30, 100),
    ]},
}  # fmt: skip


def drawn(name, seed="1", size=321):
    return Recipe("earthlike", seed, size=size, **DRAWINGS[name])


def _strokes(recipe, *tools):
    scale = np.subtract(recipe.grid_shape()[::-1], 1)
    return [(s, np.array(s["points"]) * scale) for s in recipe.sketch if s["tool"] in tools]


def _along(line, count=200):
    distances = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
    steps = np.linspace(0, distances[-1], count)
    return np.c_[np.interp(steps, distances, line[:, 0]), np.interp(steps, distances, line[:, 1])]


def _gaps(places, others):
    return np.sqrt(((places[:, None] - others[None]) ** 2).sum(axis=2).min(axis=1))


def drawn_land(recipe):
    picture = Image.new("1", recipe.grid_shape()[::-1], not _strokes(recipe, "land"))
    for each, ring in _strokes(recipe, "land", "sea"):
        ImageDraw.Draw(picture).polygon(ring.round().ravel().tolist(), each["tool"] == "land")
    return np.array(picture)


def coast_overlap(recipe, terrain):
    wanted, is_land = drawn_land(recipe), terrain.heights_m > 0
    return (wanted & is_land).sum() / (wanted | is_land).sum()


def tops(recipe, terrain):
    """Each range's and volcano's highest point, as a share of its drawn height."""
    places = np.argwhere(terrain.heights_m > 0.5 * terrain.heights_m.mean())[:, ::-1]
    heights_m = terrain.heights_m[places[:, 1], places[:, 0]]
    return [
        heights_m[_gaps(places, _along(line, 24)) < s.get("width", 0.06) * recipe.size].max()
        / s["height"]
        for s, line in _strokes(recipe, "range", "volcano")
    ]


def river_shares(recipe, terrain):
    """Of each river's course on land, the share with water within 2% of the land's width."""
    water = [river.points for river in terrain.rivers] + [lake.points for lake in terrain.lakes]
    water, shares = np.concatenate(water)[:, ::-1], []
    for _, line in _strokes(recipe, "river"):
        course = _along(line)
        course = course[terrain.heights_m[tuple(course.round().astype(int).T[::-1])] > 0]
        shares.append(np.mean(_gaps(course, water) <= 0.02 * recipe.size))
    return shares


def valley_shares(recipe, terrain):
    """Of each river's course, the share that is lower than the ground on both sides."""
    shares, last = [], np.subtract(recipe.grid_shape()[::-1], 1)
    for _, line in _strokes(recipe, "river"):
        course = _along(line)
        ahead = np.gradient(course, axis=0)
        aside = ahead[:, ::-1] * [1, -1] / np.hypot(*ahead.T)[:, None] * recipe.size
        places = course + np.linspace(-0.06, 0.06, 37)[:, None, None] * aside
        columns, rows = places.round().astype(int).clip(0, last).transpose(2, 0, 1)
        across_m = terrain.heights_m[rows, columns]
        floor_m = across_m[12:25].min(axis=0)
        is_valley = np.minimum(across_m[:12].mean(axis=0), across_m[25:].mean(axis=0)) > floor_m
        shares.append(is_valley[floor_m > 0].mean())
    return shares
