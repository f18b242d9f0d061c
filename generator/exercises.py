"""Small jobs that, between them, call every kernel with every type that it is ever given."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.heightmaps import library
from generator.heightmaps.heightmap import Heightmap
from generator.land.grid import GridLand
from generator.land.terrain import Terrain
from generator.pictures.scene.film.layers import blank_layer
from generator.pictures.scene.materials.ground import shade_ground
from generator.pictures.scene.samples import blank_samples
from generator.pictures.scene.staging import staged
from generator.pictures.scene.vegetation.foreground import draw_foreground, foreground_of
from generator.pictures.scene.vegetation.placement import place_trees
from generator.pictures.scene.vegetation.shadow_map import cast_near_shadows, shade_feet
from generator.pictures.scene.vegetation.sprites import sprites
from generator.pictures.scene.vegetation.trees import cast_shadows, draw_trees
from generator.pictures.scene.water.reflections import blank_map
from generator.pictures.scene.water.surface import shade_water
from generator.pictures.views import draw
from generator.pipeline import generate
from generator.recipe.recipe import Recipe

EXPORTS = ("heights.csv", "unity.zip", "model.glb", "model.stl")
EDITS = [
    {"tool": tool, "points": [[0.7, 0.7], [1.3, 0.8], [1, 1.3]]}
    for tool in ("raise", "sea", "land", "lake", "river", "flatten", "path", "forest")
]


def _draw(method: str, **settings: Any) -> None:
    recipe = Recipe(method, "0", size=40, width=64, **settings)
    draw(generate(recipe), recipe)


def _export(name: str, size: int = 40) -> None:
    FORMATS[name].write(Source(Recipe("world", "0", size=size)), io.BytesIO())


def _hill(**settings: Any) -> tuple[Terrain, Recipe]:
    """A scene whose land needs no method's kernels, so that its own can be compiled at once."""
    across = np.hanning(33).astype(np.float32)
    terrain = GridLand(900 * np.outer(across, across) - 20, spacing_m=90).terrain()
    return terrain, Recipe("world", "0", width=64, cloudiness=0, **settings)


def _shaders() -> None:
    """Call the scene's slowest kernels to compile, while another process does its first ones."""
    scene, _, (optics,) = staged(*_hill())
    shade_ground(scene, 1.0, blank_samples(0))
    shade_water(scene, blank_map(optics, optics), 1.0, blank_samples(0))


def _trees() -> None:
    scene, _, (optics,) = staged(*_hill())
    trees, none = place_trees(scene, optics), np.empty(0, np.intp)
    cast_shadows(scene, optics, trees, none, 0, blank_samples(0))
    depths = np.ones((1, optics.height, 3), np.float32)
    draw_trees(scene, optics, sprites(), trees, none, 0, depths, blank_layer(1, optics.height))


def _near_plants() -> None:
    scene, _, (optics,) = staged(*_hill(stand_east=0.5, stand_south=1.4))
    near = foreground_of(scene, optics, place_trees(scene, optics))
    cast_near_shadows(near.shadows, blank_samples(0))
    shade_feet(optics, near.instances, 0, blank_samples(0))
    depths = np.ones((1, optics.height, 3), np.float32)
    draw_foreground(scene, optics, near, 2, 0, depths, blank_layer(1, optics.height))


def _basin() -> None:
    slope_m = np.add.outer(np.arange(20.0), np.arange(20.0)) % 9 - 2
    heightmap = Heightmap.of(slope_m.astype(np.float32))
    library.remember(heightmap)
    _draw("imported", heightmap=heightmap.name, sea="border", view="map")
    library.forget(heightmap.name)


def _towns() -> None:
    _draw("earthlike", landform="lowlands", extent=3, towns=2, framing="aerial")
    level = Recipe("earthlike", "0", extent=2, size=33, towns=1, level_data="on")
    FORMATS["unity.zip"].write(Source(level), io.BytesIO())


def _picture(method: str, **settings: object) -> Callable[[], None]:
    return partial(_draw, method, **settings)


# The studio's first picture needs these. While one process draws a whole scene, the others compile
# the kernels that it will come to later: the last of them first, so that they end together.
FIRST = {
    "scenes": lambda: draw(*_hill()),
    "true scale": _picture("earthlike", extent=12, closeup=0.1, view="clouds"),
    "near plants": _near_plants,
    "trees": _trees,
    "shaders": _shaders,
    "horizons": _picture("earthlike", extent=2, shot="vista"),
}
EXERCISES: dict[str, Callable[[], object]] = {
    **FIRST,
    "meadows": _picture("earthlike", landform="lowlands", outline="none", extent=30, stand_east=9),
    "maps": _picture("world", view="map", towns=3, realms=2),
    "shores": _picture("earthlike", extent=4, stand_east=2, stand_south=2, aspect="panorama"),
    "erosion": _picture("world", weathering=0.5),
    "antique maps": _picture("world", view="map", palette="antique"),
    "continents": _picture("continent", extent=200, closeup=1, closeup_east=99, closeup_south=99),
    "edits": _picture("earthlike", extent=2, view="map", edits=EDITS),
    "towns": _towns,
    "basins": _basin,
    "strata": _picture("earthlike", landform="canyons", extent=2, view="clouds"),
    "towers": _picture("earthlike", landform="karst", extent=2, view="clouds"),
    "dunes": _picture("earthlike", landform="dunes", extent=2, view="clouds"),
    "canyons": _picture("world", landform="canyons", view="clouds"),
    "karst": _picture("world", landform="karst", view="clouds"),
    "cut blocks": _picture("world", framing="block"),
    "diamond-square": _picture("diamond-square", view="clouds"),
    "subdivision": _picture("subdivision", smoothing=3, steepness=2, view="clouds"),
    "midpoint": _picture("midpoint", view="wireframe"),
    "mended seams": _picture("midpoint", seams="mended", view="clouds"),
    "spline noise": _picture("spline-noise", view="clouds"),
    "gradient noise": _picture("gradient-noise", warp=0.5, view="clouds"),
    **{name: partial(_export, name) for name in EXPORTS},
    "levels": partial(_export, "unity.zip", 33),  # not resampled, so its heights are read-only
}
