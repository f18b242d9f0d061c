"""Biomes, which blend into one another as the weather does (after Whittaker, 1975)."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.climates import CLIMATES, Climate, Materials
from generator.ground.weather import FROZEN_C, LAPSE_C_PER_M, TREELESS_C, Weather
from generator.numerics.fields import smoothstep

WETNESS = (0, 0.1, 0.22, 0.45, 0.7, 1.0, 1.8)
MOISTURE = (-0.25, -0.05, 0.17, 0.37, 0.58, 0.79, 1.08)  # as `Zones` has it, at each of those


class Biome(NamedTuple):
    label: str
    key_colour: str  # on a map of climates
    map_tints: str  # as a `Climate` has them
    climate: str  # the one whose ground it has
    materials: dict[str, object] = {}


BIOMES = {
    "ice": Biome("Ice", "#f4f8fb", "#c9c7c0 #cfd0bd #9db5a3 #b5b2b0 #fbfcff", "arctic"),
    "tundra": Biome("Tundra", "#c2c9c0", "#cfc8b4 #c4c4a2 #8ba892 #b8b1a8 #fbfcff", "arctic"),
    "taiga": Biome("Taiga", "#5d8f84", "#dcd5b6 #b2c29a #759f86 #bab2a8 #fbfcff", "alpine"),
    "forest": Biome("Forest", "#74b06a", "#ecdfb4 #bdd094 #86b27c #c4b7a4 #fbfcff", "temperate"),
    "steppe": Biome(
        "Steppe", "#dcd58e", "#e6d3a6 #dad7a0 #9bb584 #c9b294 #fbfcff", "temperate",
        {"meadow": (0.2, 0.19, 0.07), "heath": (0.27, 0.21, 0.1), "rock": (0.29, 0.245, 0.19),
         "sand": (0.33, 0.26, 0.17), "tree_m": 13.0, "strays": 0.003, "scrub": 0.35},
    ),
    "scrub": Biome(
        "Scrub", "#c9a766", "#ecd8ac #d0cc92 #9aaf78 #d2b490 #fbfcff", "arid",
        {"rock": (0.36, 0.32, 0.26), "dark_rock": (0.13, 0.11, 0.09), "scree": (0.33, 0.27, 0.19),
         "bedding": 0.4, "conifers": 0.3, "tree_m": 10.0, "palms": 0.0, "scrub": 0.45},
    ),
    "desert": Biome("Desert", "#f3dba6", "#f0d9a9 #dfd2a0 #93ad78 #d8ab82 #fbfcff", "arid"),
    "savanna": Biome(
        "Savanna", "#b9c765", "#ecd6a6 #d2d79a #9aba78 #c9a988 #fbfcff", "arid",
        {"meadow": (0.2, 0.19, 0.055), "heath": (0.3, 0.235, 0.085), "tree_m": 11.0,
         "leaves": (0.06, 0.085, 0.028), "bedding": 0.3, "scrub": 0.3, "palms": 0.5},
    ),
    "rainforest": Biome(
        "Rainforest", "#2f8a55", "#f3e7bd #aed088 #62a670 #b9b2a2 #fbfcff", "tropical"
    ),
    "marsh": Biome("Marsh", "#7fc4b6", "#c5d0ac #a3c9ae #7aae94 #b9b2a2 #fbfcff", "temperate"),
}  # fmt: skip
MARSH_MOISTURE = 0.52


def moisture_of(weather: Weather) -> Grid:
    moisture = np.interp(weather.wetness, WETNESS, MOISTURE).astype(np.float32)
    return moisture + weather.waterlogged * (MARSH_MOISTURE - moisture)


def biome_shares(weather: Weather) -> Array:
    """[biome, row, column], in the order of BIOMES. They add up to 1."""
    wetness, summer_c, winter_c = weather.wetness, weather.summer_c, weather.winter_c
    ice = smoothstep(FROZEN_C + 1.5, FROZEN_C - 1.5, summer_c)
    warm = smoothstep(TREELESS_C - 2, TREELESS_C + 2, summer_c)
    marsh, hot = warm * weather.waterlogged, smoothstep(12, 20, winter_c)
    desert = (warm - marsh) * smoothstep(0.28, 0.12, wetness)
    living = warm - marsh - desert
    wooded = smoothstep(0.42, 0.72, wetness / (1 + 0.6 * hot))
    mild, boreal = smoothstep(0, 8, winter_c), smoothstep(6, 0, weather.temperature_c)
    boreal = np.maximum(boreal, smoothstep(15, 11, summer_c))
    woods, open_ = living * wooded * (1 - hot), living * (1 - wooded) * (1 - hot)
    return np.array(
        [
            ice, 1 - warm - ice, woods * boreal, woods * (1 - boreal), open_ * (1 - mild),
            open_ * mild, desert, living * hot * (1 - wooded), living * hot * wooded, marsh,
        ],
        np.float32,
    )  # fmt: skip


def _blended(values: list[object], shares: Array) -> object:
    mean = shares @ np.array(values, float)
    return tuple(mean.tolist()) if mean.ndim else float(mean)


def _blended_colours(codes: list[str], shares: Array) -> str:
    colours = np.array([list(bytes.fromhex(each.replace("#", ""))) for each in codes])
    mixed = np.rint(shares @ colours).astype(np.uint8).reshape(-1, 3)
    return " ".join(f"#{colour.tobytes().hex()}" for colour in mixed)


def climate_in(weather: Weather, height_m: float) -> Climate:
    """One climate for all of some ground, which lies at this height on average."""
    shares = biome_shares(weather).mean(axis=(1, 2)).astype(float)
    shares, biomes = shares / shares.sum(), list(BIOMES.values())
    climates = [CLIMATES[biome.climate] for biome in biomes]
    materials = [c.materials._asdict() | b.materials for c, b in zip(climates, biomes, strict=True)]
    chief, summer_c = climates[int(shares.argmax())], float(weather.summer_c.mean())
    tree_line_m, snow_line_m = (
        max(height_m + (summer_c - line_c) / LAPSE_C_PER_M, 50) for line_c in (TREELESS_C, FROZEN_C)
    )
    return chief._replace(
        zones=chief.zones._replace(
            tree_line_m=tree_line_m,
            snow_line_m=snow_line_m,
            moisture=float(moisture_of(weather).mean()),
        ),
        materials=Materials._make(
            _blended([m[n] for m in materials], shares) for n in Materials._fields
        ),
        map_tints=_blended_colours([biome.map_tints for biome in biomes], shares),
        texture_colours=_blended_colours([each.texture_colours for each in climates], shares),
    )
