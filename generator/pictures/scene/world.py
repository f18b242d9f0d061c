"""All that the shaders know about one picture."""

from typing import NamedTuple

from generator.arrays import Array
from generator.ground.climates import Materials
from generator.jit import picture_inline
from generator.pictures.scene.clouds import Clouds, cloud_shade
from generator.pictures.scene.land import Land, cell_at
from generator.pictures.scene.patterns import FEATURE, Patterns
from generator.pictures.scene.shadows import sunlit
from generator.pictures.scene.sky import Light
from generator.pictures.scene.texels import tiled
from generator.vectors import Triple, smoothstep

GLADE_M = 130.0


class World(NamedTuple):
    land: Land
    shadows: Array
    light: Light
    clouds: Clouds
    patterns: Patterns
    materials: Materials
    tree_line_m: float
    trees_within_m: float  # farther from the camera, forest is only a texture
    haze: float  # extinction per metre at sea level
    haze_height_m: float
    mist: float
    mist_top_m: float


@picture_inline
def sunshine(world: World, point: Triple, blur_m: float) -> float:
    """The share of the sunlight that neither land nor cloud keeps from a point."""
    column, row = cell_at(world.land, point[0], point[1])
    clear = sunlit(world.shadows, column, row, point[2], blur_m)
    return clear * cloud_shade(world.clouds, world.light.sun, point) if clear > 0 else 0.0


@picture_inline
def woodedness(world: World, forest: float, x: float, y: float) -> float:
    """How closely trees stand, given the cover's share of forest in 255ths."""
    if forest < 8:
        return 0.0
    glade, _, _, copse = tiled(world.patterns.mottles, x * FEATURE / GLADE_M, y * FEATURE / GLADE_M)
    return smoothstep(0.2, 0.62, forest / 255 * (1 + 0.13 * glade + 0.16 * copse))


@picture_inline
def trees_shown(world: World, distance_m: float) -> float:
    return smoothstep(world.trees_within_m, 0.7 * world.trees_within_m, distance_m)
