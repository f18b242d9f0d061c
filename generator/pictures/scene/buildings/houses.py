"""Buildings, bridges and boats, as solids."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.numerics.lines import counting
from generator.pictures.scene.buildings.walls import (
    BARN,
    CHURCH,
    FORT,
    FRAMED,
    MASONRY,
    PLAIN,
    PLANKS,
    PLASTER,
)
from generator.pictures.scene.geometry.solids import SOLID
from generator.places.built import BUILDINGS, STYLES, Bridge
from generator.vectors import Triple

OVERHANG_M, FOOTING_M = 0.45, 1.5
MERLON_M, SPAN_M = 1.1, 9.0  # the latter between a bridge's piers
STONE, WOOD, CANVAS = (0.29, 0.265, 0.22), (0.12, 0.095, 0.07), (0.6, 0.55, 0.45)
HULLS = ((0.07, 0.045, 0.03), (0.5, 0.48, 0.43), (0.2, 0.05, 0.03), (0.04, 0.09, 0.16))


class Style(NamedTuple):
    walls: tuple[tuple[Triple, int], ...]  # albedos and finishes, each as likely
    roofs: tuple[Triple, ...]
    hipped: float  # the share of the roofs
    masonry: Triple  # of keeps, towers and halls


LOOKS = {
    "timber": Style(
        (((0.1, 0.068, 0.045), PLANKS), ((0.2, 0.05, 0.033), PLANKS), ((0.16, 0.13, 0.1), PLANKS),
         ((0.4, 0.28, 0.11), PLANKS), ((0.56, 0.52, 0.44), FRAMED), ((0.55, 0.53, 0.48), PLANKS)),
        ((0.11, 0.1, 0.09), (0.07, 0.06, 0.052), (0.15, 0.125, 0.1), (0.19, 0.085, 0.052)), 0.1,
        STONE,
    ),
    "stone": Style(
        (((0.32, 0.285, 0.225), MASONRY), ((0.23, 0.21, 0.18), MASONRY),
         ((0.6, 0.57, 0.5), PLASTER),
         ((0.56, 0.5, 0.39), FRAMED), ((0.38, 0.32, 0.23), MASONRY)),
        ((0.07, 0.075, 0.085), (0.11, 0.105, 0.1), (0.2, 0.09, 0.055), (0.15, 0.085, 0.06)), 0.2,
        STONE,
    ),
    "stucco": Style(
        (((0.6, 0.55, 0.44), PLASTER), ((0.54, 0.42, 0.26), PLASTER), ((0.52, 0.37, 0.27), PLASTER),
         ((0.66, 0.63, 0.56), PLASTER), ((0.4, 0.34, 0.25), MASONRY)),
        ((0.29, 0.125, 0.065), (0.22, 0.11, 0.07), (0.33, 0.175, 0.1), (0.18, 0.115, 0.08)), 0.45,
        (0.42, 0.36, 0.27),
    ),
    "adobe": Style(
        (((0.42, 0.28, 0.165), PLASTER), ((0.48, 0.35, 0.22), PLASTER),
         ((0.37, 0.24, 0.145), PLASTER),
         ((0.62, 0.56, 0.46), PLASTER)),
        ((0.4, 0.3, 0.19), (0.33, 0.24, 0.16), (0.5, 0.42, 0.31)), 1.0, (0.45, 0.31, 0.19),
    ),
    "thatch": Style(
        (((0.2, 0.145, 0.085), PLANKS), ((0.4, 0.32, 0.2), PLASTER), ((0.13, 0.09, 0.06), PLANKS)),
        ((0.23, 0.175, 0.095), (0.15, 0.125, 0.085), (0.29, 0.225, 0.12)), 0.8, (0.26, 0.22, 0.17),
    ),
}  # fmt: skip


def _with(solids: Array, **fields: Any) -> Array:
    solids = solids.copy()
    for name, values in fields.items():
        solids[name] = values
    return solids


def _moved(solids: Array, along_m: Array | float, across_m: Array | float, **fields: Any) -> Array:
    """Smaller parts, set off from the middles of these."""
    s = _with(solids, **({"hip": 0, "bow": 0, "finish": PLAIN} | fields))
    s["x"] += along_m * s["cosine"] - across_m * s["sine"]
    s["y"] += along_m * s["sine"] + across_m * s["cosine"]
    for name in ("bottom", "eaves", "top"):
        s[name] += along_m * s["grade"]
    return s


def _in_a_row(solids: Array, apart_m: float, name: str = "half_length") -> tuple[Array, Array]:
    """Each solid as many times as fit along it, and where along it each of those stands."""
    counts = np.maximum(2 * solids[name] // apart_m, 1).astype(int)
    steps = counting(counts)
    solids = solids.repeat(counts)
    return solids, solids[name] * ((2 * steps + 1) / counts.repeat(counts) - 1)


def _share(chances: Array, number: int) -> Array:
    return (chances >> 4 * number & 255) / 256


def boxes(x: Array, y: Array, bearing_deg: Array, **fields: Any) -> Array:
    turn = np.radians(bearing_deg)
    return _with(
        np.zeros(len(x), SOLID), x=x, y=y, cosine=np.sin(turn), sine=-np.cos(turn), **fields
    )


def _dressed(bodies: Array, buildings: Array) -> Array:
    """The bodies in their colours. `hip` is 1 for those whose roofs are to be hipped."""
    for number, name in enumerate(STYLES):
        own, style = np.flatnonzero(buildings["style"] == number), LOOKS[name]
        chances, kinds = buildings["chance"][own], np.take(BUILDINGS, buildings["kind"][own])
        albedos, finishes = (np.array(each) for each in zip(*style.walls, strict=True))
        wall, roof = chances % len(style.walls), chances // 7 % len(style.roofs)
        is_grand, is_wooden = ~np.isin(kinds, ("house", "barn", "jetty")), kinds == "jetty"
        walls = np.where(is_grand[:, None], style.masonry, albedos[wall])
        walls[is_wooden | (kinds == "barn") & (name != "adobe") & (wall % 2 == 0)] = WOOD
        is_bare = (is_grand | is_wooden) & (buildings["roof_m"][own] == 0)
        roofs = np.where(is_bare[:, None], 0.85 * walls, np.array(style.roofs)[roof])
        bodies["wall"][own] = (
            walls * (0.85 + 0.3 * _share(chances, 2) * ~is_grand + 0.15 * is_grand)[:, None]
        )
        bodies["roof"][own] = roofs * (0.78 + 0.44 * _share(chances, 4))[:, None]
        cases = [kinds == "hall", is_grand, is_wooden, kinds == "barn"]
        bodies["finish"][own] = np.select(cases, [CHURCH, FORT, PLAIN, BARN], finishes[wall])
        bodies["hip"][own] = (_share(chances, 6) < style.hipped) | np.isin(kinds, ("tower", "keep"))
    return bodies


def _roofs(bodies: Array, rise_m: Array) -> Array:
    is_hipped, drop_m = bodies["hip"] > 0, rise_m * OVERHANG_M / bodies["half_width"]
    half_length = bodies["half_length"] + np.where(is_hipped, OVERHANG_M, 0.03)
    half_width, eaves_m = (
        bodies["half_width"] + OVERHANG_M,
        bodies["eaves"] - np.minimum(drop_m, 0.4),
    )
    return _with(
        bodies, half_length=half_length, half_width=half_width, bottom=eaves_m - 0.15,
        eaves=eaves_m,
        top=bodies["eaves"] + rise_m, hip=is_hipped * np.minimum(half_width, half_length),
    )  # fmt: skip


def _merlons(walls: Array) -> Iterator[Array]:
    for name, other in ("half_length", "half_width"), ("half_width", "half_length"):
        s, at_m = _in_a_row(walls[walls[name] > 2], 2 * MERLON_M, name)
        top_m = s["top"] + MERLON_M
        sizes = {name: MERLON_M / 2, other: 0.3, "bottom": s["top"], "eaves": top_m, "top": top_m}
        for side in -1, 1:
            offsets_m = at_m, side * (s[other] - 0.3)
            yield _moved(s, *offsets_m[:: 1 if name == "half_length" else -1], **sizes)


def _piles(decks: Array, apart_m: float, half_m: float, depth_m: Array | float) -> Array:
    s, at_m = _in_a_row(_with(decks, floor=decks["bottom"] - depth_m), apart_m)
    return _moved(
        s, at_m, 0, half_length=half_m, bottom=s["floor"], eaves=s["bottom"], top=s["bottom"]
    )


def building_solids(buildings: Array, is_near: Array) -> Iterator[Array]:
    """`buildings` are in the scene's own positions. Only those that are near get small parts."""
    b, kinds = buildings, np.take(BUILDINGS, buildings["kind"])
    top_m, is_jetty, is_roofed = b["floor_m"] + b["eaves_m"], kinds == "jetty", b["roof_m"] > 0
    bodies = boxes(
        b["east_m"], b["south_m"], b["bearing_deg"], half_length=b["length_m"] / 2,
        half_width=b["width_m"] / 2, bottom=np.where(is_jetty, top_m - 0.3,
         b["foot_m"] - FOOTING_M),
        eaves=top_m, top=top_m, floor=b["floor_m"], chance=b["chance"],
    )  # fmt: skip
    bodies = _dressed(bodies, b)
    yield _with(bodies, hip=0)
    yield _roofs(bodies[is_roofed], b["roof_m"][is_roofed])
    yield _piles(bodies[is_jetty & is_near], 3.5, 0.2, 4.0)
    yield from _merlons(bodies[np.isin(kinds, ("keep", "wall", "tower")) & ~is_roofed & is_near])
    keeps = bodies[kinds == "keep"]
    for along, across in (-1, -1), (-1, 1), (1, -1), (1, 1):
        turrets = _moved(
            keeps, along * keeps["half_length"], across * keeps["half_width"], half_length=2.3,
            half_width=2.3, eaves=keeps["top"] + 4, top=keeps["top"] + 4, finish=FORT,
        )  # fmt: skip
        yield from (turrets, *_merlons(turrets))
    is_warmed = (kinds == "house") & is_near & (b["style"] != STYLES.index("thatch"))
    s, rise_m = bodies[is_warmed], b["roof_m"][is_warmed]
    at_m = (1.6 * _share(s["chance"], 3) - 0.8) * np.maximum(
        s["half_length"] - s["hip"] * s["half_width"], 0
    )
    # A flat roof has a room or a stairhead on it, and a pitched one a chimney.
    half_m, top_m = (
        np.where(rise_m > 0, 0.38, 0.5 * s["half_width"]),
        s["top"] + np.where(rise_m > 0, rise_m + 0.8, 2.0),
    )
    wall = np.where(rise_m[:, None] > 0, 0.7 * np.array(STONE), s["wall"])
    across_m = np.where(rise_m > 0, 0.4, half_m - 0.05)
    yield _moved(
        s,
        at_m,
        across_m,
        half_length=half_m,
        half_width=half_m,
        bottom=s["top"],
        eaves=top_m,
        top=top_m,
        wall=wall,
    )


def bridge_solids(bridges: list[Bridge]) -> Iterator[Array]:
    ends_m = np.reshape([bridge.ends_m for bridge in bridges], (-1, 2, 3))
    widths_m, levels_m = np.reshape([bridge[1:3] for bridge in bridges], (-1, 2)).T
    (x, y, z), (east, south, rise) = ends_m.mean(axis=1).T, (ends_m[:, 1] - ends_m[:, 0]).T
    run_m = np.hypot(east, south) + 1e-3
    decks = boxes(
        x, y, np.degrees(np.arctan2(east, -south)), half_length=run_m / 2 + 1,
        half_width=widths_m / 2 + 0.4,
        bottom=z - 0.9, eaves=z + 0.15, top=z + 0.15, grade=rise / run_m, wall=STONE,
        roof=0.8 * np.array(STONE),
    )  # fmt: skip
    yield from (decks, _piles(decks, SPAN_M, 0.9, (z - levels_m).clip(0) + 3))
    for side in -1, 1:
        top_m = decks["top"] + 0.9
        yield _moved(
            decks, 0, side * (decks["half_width"] - 0.15), half_width=0.2, eaves=top_m, top=top_m
        )


def boat_solids(boats: Array) -> Iterator[Array]:
    length_m, level_m = boats["length_m"], boats["level_m"]
    top_m = level_m + 0.1 * length_m
    hulls = boxes(
        boats["east_m"], boats["south_m"], boats["bearing_deg"], half_length=length_m / 2,
        half_width=0.15 * length_m, bottom=level_m - 0.5, eaves=top_m, top=top_m,
        bow=0.4 * length_m,
        wall=np.array(HULLS)[boats["chance"] % len(HULLS)], roof=1.8 * np.array(WOOD), grade=0.04,
    )  # fmt: skip
    mast_m = level_m + 1.05 * length_m
    yield hulls
    yield _moved(
        hulls, 0, 0, half_length=0.09, half_width=0.09, eaves=mast_m, top=mast_m, wall=WOOD, grade=0
    )
    is_set = boats["chance"] // 5 % 3 == 0
    s, foot_m = hulls[is_set], top_m[is_set] + 0.8
    sails = _moved(
        s,
        0,
        0,
        half_width=0.05,
        half_length=0.8 * s["half_length"],
        bottom=foot_m,
        eaves=foot_m,
        top=mast_m[is_set],
        wall=CANVAS,
        roof=CANVAS,
    )
    yield _with(sails, hip=sails["half_length"], grade=0)
