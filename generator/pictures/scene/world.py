"""All that the shaders know about one picture."""

from typing import NamedTuple

from generator.arrays import Array
from generator.ground.climates import Materials
from generator.jit import picture_inline
from generator.pictures.scene.geometry.land import Land, cell_at
from generator.pictures.scene.lights.daylight import Light
from generator.pictures.scene.lights.shadows import sun_past_land
from generator.pictures.scene.sky.clouds import Clouds, cloud_transmittance
from generator.pictures.scene.textures.patterns import FEATURE, Patterns
from generator.pictures.scene.textures.sampling import tiled
from generator.vectors import Triple, smoothstep

GLADE_M = 130.0  # the breadth of clearings and copses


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
def sun_visibility(world: World, point: Triple, blur_m: float) -> float:
    """The share of the sunlight that neither land nor cloud keeps from a point."""
    column, row = cell_at(world.land, point[0], point[1])
    share = sun_past_land(world.shadows, column, row, point[2], blur_m)
    return share * cloud_transmittance(world.clouds, world.light.sun, point) if share > 0 else 0.0


@picture_inline
def tree_density(world: World, forest: float, x: float, y: float) -> float:
    """How closely trees stand, given the cover's share of forest in 255ths."""
    if forest < 8:
        return 0.0
    glade, _, _, copse = tiled(world.patterns.mottles, x * FEATURE / GLADE_M, y * FEATURE / GLADE_M)
    return smoothstep(0.2, 0.62, forest / 255 * (1 + 0.13 * glade + 0.16 * copse))


@picture_inline
def sprite_opacity(world: World, distance_m: float) -> float:
    """1 where each tree is drawn, fading to 0 where forest is only a texture."""
    return smoothstep(world.trees_within_m, 0.7 * world.trees_within_m, distance_m)
