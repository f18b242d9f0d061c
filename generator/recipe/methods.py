"""The ways of making land. A released one never changes: a changed algorithm takes a new name."""

from typing import NamedTuple


class Method(NamedTuple):
    label: str
    module: str  # under generator.methods. Its `grow(recipe)` gives the land.
    has_rivers: bool = False
    suits_clouds: bool = False  # its field is meant to be seen as a sky too
    is_to_scale: bool = False  # its processes are in metres, and it has close-ups
    needs_file: bool = False
    map_size: int = 1025  # of the grid under a map's preview, which must show its waters


METHODS = {
    "earthlike": Method(
        "Earthlike: true scale", "earthlike.land", has_rivers=True, is_to_scale=True
    ),
    "continent": Method(
        "Continent: plates and climates", "continent.land", has_rivers=True, is_to_scale=True,
        map_size=641,
    ),
    # The classic methods. Each makes one grid, and scales it to its summit.
    "world": Method("World: uplift and rivers", "world.levels", has_rivers=True),
    "gradient-noise": Method("Gradient noise", "gradient_noise"),
    "subdivision": Method("Subdivision", "subdivision"),
    "midpoint": Method("Midpoint displacement", "midpoint"),
    "diamond-square": Method("Diamond-square", "diamond_square"),
    "spline-noise": Method("Spline noise", "spline_noise", suits_clouds=True),
    "imported": Method(
        "Imported heightmap", "imported.land", has_rivers=True, is_to_scale=True,
        needs_file=True,
    ),
}  # fmt: skip
GROWN = tuple(name for name, method in METHODS.items() if not method.needs_file)
TO_SCALE = tuple(name for name, method in METHODS.items() if method.is_to_scale)
SCALE_FREE = tuple(name for name in METHODS if name not in TO_SCALE)
