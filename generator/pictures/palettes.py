"""Colour ramps, in sRGB from 0 to 1."""

from dataclasses import dataclass, replace

import numpy as np

from generator.arrays import Array

Colour = tuple[float, float, float]
Ramp = tuple[tuple[float, Colour], ...]


def rgb(code: str) -> Colour:
    red, green, blue = bytes.fromhex(code.removeprefix("#"))
    return red / 255, green / 255, blue / 255


def ramp(*stops: tuple[float, str]) -> Ramp:
    return tuple((position, rgb(code)) for position, code in stops)


def along(stops: Ramp, shares: Array) -> Array:
    """The ramp's colours at these shares of its length, in a new last axis."""
    positions, colours = zip(*stops, strict=True)
    channels = [np.interp(shares, positions, channel) for channel in zip(*colours, strict=True)]
    return np.stack(channels, axis=-1).astype(np.float32)


@dataclass(frozen=True)
class Palette:
    land: Ramp  # from the shore to the highest point
    sea: Ramp  # from the shore to the deepest point
    flat_sea: Colour  # where depth is not shown
    coastline: Colour
    river: Colour
    is_inked: bool = False  # a map in it is drawn with a pen on paper, not tinted
    shading: float = 1.0  # less where the colours say more than the relief


COPPER_SEA = (0.2, 0.6, 1.0)
WHITE = (1.0, 1.0, 1.0)

PALETTES = {
    "atlas": Palette(
        land=ramp(
            (0.0, "#a9c595"), (0.2, "#c6d4a0"), (0.45, "#e6dcab"), (0.7, "#cfae87"),
            (0.88, "#d5cbc4"), (1.0, "#ffffff"),
        ),
        sea=ramp(
            (0.0, "#d3ecea"), (0.05, "#b5dde3"), (0.2, "#93c6d9"), (0.55, "#73abcb"),
            (1.0, "#5c93bb"),
        ),
        flat_sea=rgb("#93c6d9"),
        coastline=rgb("#37698a"),
        river=rgb("#3d88bd"),
    ),
    "antique": Palette(
        land=ramp((0.0, "#ecdfbe"), (0.5, "#c9aa78"), (1.0, "#7d5c39")),
        sea=ramp((0.0, "#c5c9ad"), (1.0, "#dcd7b8")),
        flat_sea=rgb("#bfc5ab"),
        coastline=rgb("#3d2b1a"),
        river=rgb("#3d2b1a"),
        is_inked=True,
    ),
    "landscape": Palette(
        land=ramp(
            (0.0, "#dfd3a4"), (0.025, "#cfcd94"), (0.06, "#8fb26a"), (0.26, "#5f9150"),
            (0.46, "#9a9659"), (0.62, "#96764f"), (0.78, "#92877f"), (0.87, "#c9c5c2"),
            (0.94, "#fbfbfd"), (1.0, "#ffffff"),
        ),
        sea=ramp((0.0, "#a9d8dc"), (0.08, "#79b9d0"), (0.4, "#4a8db8"), (1.0, "#2c5f92")),
        flat_sea=rgb("#5a9fc6"),
        coastline=rgb("#2f566b"),
        river=rgb("#3f86b8"),
    ),
    "copper": Palette(
        land=(
            (0.0, (0.0, 0.0, 0.0)), (0.8 * 2 / 3, (1.0, 0.625, 0.398)),
            (2 / 3, (1.0, 0.781, 0.498)), (2 / 3 + 1e-6, WHITE), (1.0, WHITE),
        ),
        sea=((0.0, COPPER_SEA), (1.0, COPPER_SEA)),
        flat_sea=COPPER_SEA,
        coastline=rgb("#10243a"),
        river=COPPER_SEA,
    ),
    "grey": Palette(
        land=ramp((0.0, "#b4b4b4"), (1.0, "#e6e6e6")),
        sea=ramp((0.0, "#6c6c6c"), (1.0, "#484848")),
        flat_sea=rgb("#606060"),
        coastline=rgb("#303030"),
        river=rgb("#585858"),
    ),
}  # fmt: skip
PALETTES["political"] = replace(
    PALETTES["atlas"], sea=ramp((0.0, "#d9edf2"), (0.08, "#c6e2ee"), (1.0, "#b0d3e8")), shading=0.4
)
PALETTES["climate"] = replace(PALETTES["political"], river=rgb("#25659f"), shading=0.55)

SKY = ramp((0.0, "#4a90d9"), (0.45, "#b4d0ee"), (1.0, "#ffffff"))
