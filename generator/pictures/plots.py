"""The matplotlib views: a 3D surface, a wireframe and a contour sheet."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LightSource, ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import proj3d
from PIL import Image

from generator.arrays import Array
from generator.land.terrain import Terrain
from generator.numerics.resampling import resample
from generator.pictures.palettes import PALETTES, along, rgb
from generator.recipe.recipe import Recipe
from generator.work import stage

PAPER, NIGHT, INK = "#f6f3ec", "#0e1620", "#4a4036"
FIGURE_WIDTH_IN = 10
LEAST_DRAWN_WIDTH = 400  # FreeType cannot draw the labels much smaller
MOST_SURFACE_POINTS, MOST_WIREFRAME_POINTS, MOST_CONTOUR_POINTS = 385, 97, 513
PLINTH_SHARE = 0.015  # of the land's width
USUAL_ANGLES = {"direction": 25, "tilt": 30}
LENS = 1.6

_matplotlib = threading.Lock()  # its text and font caches are shared between figures


@contextmanager
def _figure(recipe: Recipe, height_share: float, background: str) -> Iterator[Figure]:
    width = max(recipe.width, LEAST_DRAWN_WIDTH)
    size = (FIGURE_WIDTH_IN, FIGURE_WIDTH_IN * height_share)
    with stage("Plotting", 0.0, 1.0), _matplotlib:
        yield (figure := Figure(size, dpi=width / FIGURE_WIDTH_IN, facecolor=background))
        figure.clear()  # or its cycles would hold its grids until the collector next ran


def _picture(figure: Figure, recipe: Recipe) -> Image.Image:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    height = round(recipe.width * figure.get_figheight() / FIGURE_WIDTH_IN)
    return picture.resize((recipe.width, height), Image.Resampling.LANCZOS)


def _thinned(terrain: Terrain, most_points: int) -> tuple[Array, Array, float]:
    """Heights with lakes full, the lakes' share, and the spacing, on at most so many points."""
    columns = min(terrain.heights_m.shape[1], most_points)
    rows = int((columns - 1) * terrain.depth_m / terrain.width_m + 1e-6) + 1
    heights_m, lakes = terrain.heights_m.copy(), np.zeros_like(terrain.heights_m)
    for lake in terrain.lakes:
        heights_m[tuple(lake.points.T)], lakes[tuple(lake.points.T)] = lake.level_m, 1
    if terrain.datum_m < 0:  # dry land goes under 0, so the sea is drawn as a lake is
        heights_m[terrain.is_sea], lakes[terrain.is_sea] = 0, 1
    shape = rows, columns
    return resample(heights_m, shape), resample(lakes, shape), terrain.width_m / (columns - 1)


def _mesh(terrain: Terrain, most_points: int) -> tuple[Array, Array]:
    """Points (east, north, up) in units of the land's width, with water flat, and the lakes."""
    heights, lakes, spacing_m = _thinned(terrain, most_points)
    south, east = np.indices(heights.shape) * spacing_m
    points_m = np.dstack([east, terrain.depth_m - south, np.maximum(heights - terrain.datum_m, 0)])
    return points_m / terrain.width_m, lakes


def _quads(grid: Array) -> Array:
    corners = [grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]]
    return np.stack(corners, axis=2).reshape(-1, 4, *grid.shape[2:])


def _edges(grid: Array) -> Array:
    ends = (grid[:, :-1], grid[:, 1:]), (grid[:-1], grid[1:])
    return np.concatenate([np.stack(pair, axis=2).reshape(-1, 2, *grid.shape[2:]) for pair in ends])


def _colours(shapes: Array, lakes: Array, recipe: Recipe) -> Array:
    """A colour for each shape, from its corners and the lakes' share of each."""
    palette, heights = PALETTES[recipe.palette], shapes[..., 2].mean(axis=1)
    land = along(palette.land, heights / max(heights.max(), 1e-9))
    is_dry = (heights > 0) & (lakes.mean(axis=1) < 0.5)
    return np.where(is_dry[:, None], land, palette.flat_sea)


def _angle(recipe: Recipe, name: str) -> float:
    value = recipe.settings[name]
    return USUAL_ANGLES[name] if isinstance(value, str) else value


def _project(figure: Figure, shapes: Array, recipe: Recipe) -> tuple[Any, Array, Array]:
    """Axes that the shapes just fill, the shapes on the page, and their order from far to near.

    mplot3d supplies the camera. Its own collections cannot be fitted to the page, and take
    several times as long to sort.
    """
    camera: Any = figure.add_subplot(projection="3d", focal_length=LENS)
    camera.view_init(elev=_angle(recipe, "tilt"), azim=-90 - _angle(recipe, "direction"))
    low, high = shapes.min(axis=(0, 1)), shapes.max(axis=(0, 1))
    x, y, z = ((middle - 0.5, middle + 0.5) for middle in (low + high) / 2)
    camera.set(xlim=x, ylim=y, zlim=z, box_aspect=(1, 1, 1))
    scaled = (shapes - (low + high) / 2) / max(1.0, (high - low).max()) + (low + high) / 2
    across, up, _ = proj3d.proj_transform(*scaled.reshape(-1, 3).T, camera.get_proj())
    camera.remove()

    flat = np.stack([across, up], axis=-1).reshape(*shapes.shape[:2], 2)
    axes = figure.add_axes((0.04, 0.05, 0.92, 0.9), aspect="equal")
    axes.set(xlim=(across.min(), across.max()), ylim=(up.min(), up.max()))
    axes.set_axis_off()
    bearing = np.radians(_angle(recipe, "direction"))
    distance = shapes[..., :2].mean(axis=1) @ (np.sin(bearing), np.cos(bearing))
    return axes, flat, np.argsort(-distance, kind="stable")


def _height_share(recipe: Recipe) -> float:
    return 0.625 if recipe.depth_share > 0.3 else 0.45


def _plinth(points: Array, recipe: Recipe) -> Array:
    """Quads down from those edges of the land that face the camera."""
    bearing = np.radians(_angle(recipe, "direction"))
    edges = [points[-1] if np.cos(bearing) > 0 else points[0, ::-1]]
    edges.append(points[:, 0] if np.sin(bearing) > 0 else points[::-1, -1])
    facing = np.abs([np.cos(bearing), np.sin(bearing)]) > 0.1
    walls = []
    for edge in (edge for edge, seen in zip(edges, facing, strict=True) if seen):
        foot = edge * (1, 1, 0) - (0, 0, PLINTH_SHARE)
        walls.append(np.stack([edge[:-1], foot[:-1], foot[1:], edge[1:]], axis=1))
    return np.concatenate(walls)


def draw_surface(terrain: Terrain, recipe: Recipe) -> Image.Image:
    points, lakes = _mesh(terrain, min(MOST_SURFACE_POINTS, max(recipe.width // 3, 65)))
    land = _quads(points)
    plinth = _plinth(points, recipe)
    faces = np.concatenate([land, plinth])
    colours = np.concatenate(
        [_colours(land, _quads(lakes), recipe), np.tile(rgb("#85786a"), (len(plinth), 1))]
    )
    normals = np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    sun = LightSource(azdeg=_angle(recipe, "direction") - 115, altdeg=45).direction
    colours = np.clip(colours * (0.52 + 0.66 * np.maximum(normals @ sun, 0))[:, None], 0, 1)
    with _figure(recipe, _height_share(recipe), PAPER) as figure:
        axes, flat, order = _project(figure, faces, recipe)
        # Edges in the face's own colour close the hairline gaps that anti-aliasing leaves.
        shown = colours[order]
        polygons: Any = flat[order]
        axes.add_collection(
            PolyCollection(polygons, facecolors=shown, edgecolors=shown, linewidths=0.35),
            autolim=False,
        )
        return _picture(figure, recipe)


def draw_wireframe(terrain: Terrain, recipe: Recipe) -> Image.Image:
    points, lakes = _mesh(terrain, MOST_WIREFRAME_POINTS)
    edges = _edges(points)
    colours = _colours(edges, _edges(lakes), recipe)
    with _figure(recipe, _height_share(recipe), NIGHT) as figure:
        axes, flat, order = _project(figure, edges, recipe)
        lines: Any = flat[order]
        # Lifted off black, or the foot of the copper ramp would vanish into the background.
        visible = 0.12 + 0.88 * colours[order]
        axes.add_collection(LineCollection(lines, colors=visible, linewidths=0.55), autolim=False)
        return _picture(figure, recipe)


def draw_contour(terrain: Terrain, recipe: Recipe) -> Image.Image:
    recipe = recipe.replace(width=recipe.plan_size[0])
    heights, lakes, spacing_m = _thinned(terrain, MOST_CONTOUR_POINTS)
    palette, top_m = PALETTES[recipe.palette], max(terrain.highest_m, 1.0)
    low_m, shore_m = terrain.datum_m, min(terrain.datum_m, 0)
    tints = ListedColormap(0.35 + 0.65 * along(palette.land, np.linspace(0, 1, 256)))
    shade = LightSource(315, 50).hillshade(np.maximum(heights, shore_m), dx=spacing_m, dy=spacing_m)
    land = tints((heights - low_m) / (top_m - low_m))[..., :3] * (0.72 + 0.32 * shade)[..., None]
    is_dry = (heights > shore_m) & (lakes < 0.5)
    sheet = np.where(is_dry[..., None], land, 0.45 + 0.55 * np.array(palette.flat_sea))
    east_km = np.arange(heights.shape[1]) * spacing_m / 1000
    north_km = np.arange(heights.shape[0])[::-1] * spacing_m / 1000
    height_share = 0.8 * recipe.depth_share + 0.1
    with _figure(recipe, height_share, PAPER) as figure:
        bottom, tall = 0.065 / height_share, 0.8 * recipe.depth_share / height_share
        axes = figure.add_axes((0.07, bottom, 0.8, tall), xlabel="km east", ylabel="km north")
        bounds = (0, east_km[-1], 0, north_km[0])
        axes.imshow(sheet.clip(0, 1), extent=bounds, interpolation="bilinear")
        levels = np.asarray(MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values(low_m, top_m))
        grid = (east_km, north_km, heights)
        if heights.max() > levels[1]:
            axes.contour(*grid, levels[1::2], colors=INK, linewidths=0.25, alpha=0.7)
            labelled = axes.contour(*grid, levels[2::2], colors=INK, linewidths=0.55)
            axes.clabel(labelled, fmt="%g", fontsize=7, inline_spacing=2)
        if heights.min() < shore_m < heights.max():
            axes.contour(*grid, [0], colors=[palette.coastline], linewidths=0.8)
        if lakes.max() > 0.5:
            axes.contour(*grid[:2], lakes, [0.5], colors=[palette.coastline], linewidths=0.55)
        key = figure.add_axes((0.89, bottom, 0.018, tall))
        figure.colorbar(ScalarMappable(Normalize(low_m, top_m), tints), key, label="Height (m)")
        return _picture(figure, recipe)
