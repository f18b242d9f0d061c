"""All that the shaders know about one picture."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.ground.climates import Materials
from generator.jit import picture_inline
from generator.pictures.scene.geometry.clipmap import Clipmap, cell_at
from generator.pictures.scene.geometry.solids import NO_SOLIDS, Solids
from generator.pictures.scene.lights.daylight import Light
from generator.pictures.scene.lights.diffuse import NO_BOUNCE, Bounce
from generator.pictures.scene.lights.shadows import sun_past_land
from generator.pictures.scene.plan import NO_PLAN, Plan
from generator.pictures.scene.sky.clouds import Clouds, cloud_transmittance
from generator.pictures.scene.stands import Woods
from generator.pictures.scene.textures.patterns import Patterns
from generator.vectors import Triple, smoothstep

NEVER_M = 1e6  # a height that nothing reaches
# What the shaders paint. COVER is the shares of rock, snow and trees; OPEN those of sky and water.
LIGHT, ALBEDO, NORMAL, COVER, OPEN = range(5)


class Season(NamedTuple):
    snow_line_m: float = NEVER_M  # of the snow that melts in summer
    snow_blur_m: float = 100.0  # the height over which it thins out
    ice_line_m: float = NEVER_M  # lakes are frozen above this
    autumn: float = 0.0  # the share of the broadleaves that have turned
    bare: float = 0.0  # and that have lost their leaves
    flowers: float = 0.0  # the share of the grass that is in flower


class Wind(NamedTuple):
    """The wind's strengths, as shares of that on the open sea."""

    coastal: float = 0.36
    inland: float = 0.25
    surf: float = 1.0
    lull: float = 0.5  # between the gusts


class Scene(NamedTuple):
    clipmap: Clipmap
    shadows: Array
    light: Light
    clouds: Clouds
    low_clouds: Clouds  # among the mountains
    patterns: Patterns
    materials: Materials
    season: Season
    woods: Woods
    trees_within_m: float  # farther from the camera, forest is only a texture
    haze_per_m: float = 0.0  # extinction at sea level
    haze_height_m: float = 1000.0  # its scale height
    mist_per_m: float = 0.0  # extinction at its floor
    mist_top_m: float = 100.0  # a scale height above its floor
    mist_floor_m: float = 0.0
    rain_per_m: float = 0.0  # extinction in the heaviest shower
    wind: Wind = Wind()
    models_within_m: float = 0.0  # nearer than this, plants are drawn leaf by leaf
    grass_within_m: float = 0.0
    bounce: Bounce = NO_BOUNCE
    plan: Plan = NO_PLAN
    solids: Solids = NO_SOLIDS
    planted: Array = np.empty((0, 4))  # rows of (x, y, height, kind): hedges, orchards and gardens
    lamplight: Triple = (0.0, 0.0, 0.0)  # the radiance of a lit window
    shows: int = LIGHT


@picture_inline
def shown(scene: Scene, lit: Triple, albedo: Triple, normal: Triple, cover: Triple) -> Triple:
    """What a shader is to paint for a dry surface."""
    if scene.shows == LIGHT:
        return lit
    if scene.shows == ALBEDO:
        return albedo
    if scene.shows == NORMAL:
        return normal
    return cover if scene.shows == COVER else (0.0, 0.0, 0.0)


@picture_inline
def sun_past_clouds(scene: Scene, point: Triple) -> float:
    share = cloud_transmittance(scene.clouds, scene.light.sun, point)
    return share * cloud_transmittance(scene.low_clouds, scene.light.sun, point)


@picture_inline
def sun_visibility(scene: Scene, point: Triple, blur_m: float) -> float:
    """The share of the sunlight that neither land nor cloud keeps from a point."""
    cell = cell_at(scene.clipmap, point[0], point[1])
    share = sun_past_land(scene.shadows, cell, point[2], blur_m, scene.light.penumbra_rad)
    return share * sun_past_clouds(scene, point) if share > 0 else 0.0


@picture_inline
def seasonal_snow(scene: Scene, height_m: float, nudge: float) -> float:
    """The share of level ground that it covers. A `nudge` of 1 is about all the difference."""
    season = scene.season
    return smoothstep(-1.0, 1.0, (height_m - season.snow_line_m) / season.snow_blur_m + nudge)


@picture_inline
def sprite_opacity(scene: Scene, distance_m: float) -> float:
    """1 where each tree is drawn, fading to 0 where forest is only a texture."""
    return smoothstep(scene.trees_within_m, 0.7 * scene.trees_within_m, distance_m)
