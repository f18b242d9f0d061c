"""The names of realms, lettered wide across them."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import shapely

from generator.arrays import Array
from generator.pictures.map.marks import Label, Type
from generator.pictures.map.room import Room
from generator.pictures.map.setting_type import boxes_of, curved, length_of, straight
from generator.pictures.map.symbols import Manner
from generator.pictures.map.typefaces import can_be_spaced

LAYER = "names"
SIZES, TRACKINGS = (30, 25, 21, 17, 14, 11), (0.9, 0.5, 0.2)
SLANTS = (0, 0.3, -0.3, 0.65, -0.65, 1.05, -1.05)  # in radians
ARCH = 0.05  # the rise of a slanting name's middle, as a share of its length
GOOD_ENOUGH = 0.6  # no position costs much less
TRIED = 18  # positions across a realm
SPAN = 1.05  # of a square as large as the realm: the length that suits a name
TOWN_ROOM = 30  # round a town, for its own name
COSTS = {"outside": 14.0, "length": 1.6, "small": 1.6, "slant": 0.8, "away": 1.5, "town": 2.5}


def _settings(text: str, type: Type, span: float) -> Iterator[tuple[float, Type, float]]:
    """The types and slants in which a name could be set, after what each costs."""
    can_spread = can_be_spaced(text)
    for size, tracking in product(SIZES, TRACKINGS if can_spread else (0,)):
        own = type._replace(size=size, tracking=tracking)
        length = length_of(text, own)
        if length <= 1.5 * span or (size, tracking) <= (SIZES[-1], TRACKINGS[-1]):
            cost = COSTS["length"] * abs(np.log(length / span)) + 0.5 * abs(tracking - 0.6)
            cost += COSTS["small"] * abs(np.log(np.clip(span / 8, 13, SIZES[0]) / size))
            for slant in SLANTS if can_spread else (0,):
                yield cost + COSTS["slant"] * abs(slant), own, slant


def _about_the_origin(text: str, type: Type, slant: float) -> Label:
    if not slant:
        return straight(LAYER, text, type, 0, 0.33 * type.size, 0.5)
    length = length_of(text, type)
    along = np.arange(-length, length)
    line = (along + 4j * ARCH * along * along / length) * np.exp(1j * slant)
    points = np.column_stack([line.real, line.imag])
    return curved(LAYER, text, type, points, length, -0.33 * type.size)


def realm_name(
    name: str, ground: shapely.Geometry, towns: Array, manner: Manner, ink: str, room: Room
) -> list[Label]:
    """The label of a realm, if there is room. Its ground and the towns are on the sheet."""
    home = max(shapely.get_parts(ground), key=lambda part: part.area).simplify(1)
    (west, north, east, south), span = home.bounds, SPAN * np.sqrt(home.area)
    spots = np.reshape(np.meshgrid(*np.linspace((west, north), (east, south), TRIED).T), (2, -1)).T
    spots = spots[shapely.contains_xy(home, *spots.T)]
    if span < 2 * SIZES[-1] or not len(spots):
        return []
    away = np.hypot(*(spots - shapely.get_coordinates(home.centroid)).T) / span
    inner, best, least = home.buffer(-5), list[Label](), np.inf
    type = Type("bold", 0, ink, manner.paper + "60")
    for cost, own, slant in sorted(_settings(name.upper(), type, span)):
        if cost + GOOD_ENOUGH >= least:
            break
        label = _about_the_origin(name.upper(), own, slant)
        letters = boxes_of(label._replace(type=label.type._replace(tracking=0)))
        boxes = letters + np.tile(spots, 2)[:, None]
        middles = (boxes[..., :2] + boxes[..., 2:]) / 2
        is_outside = ~shapely.contains_xy(inner, middles[..., 0], middles[..., 1])
        gaps = np.abs((middles[:, :, None] - towns) * (0.5, 1)).max(axis=3)
        crowding = np.clip(1 - gaps / TOWN_ROOM, 0, 1).max(axis=1).sum(axis=1)
        costs = cost + COSTS["outside"] * is_outside.mean(axis=1) + COSTS["away"] * away
        costs = np.where(room.is_free(boxes).all(axis=1), costs + COSTS["town"] * crowding, np.inf)
        if costs[spot := costs.argmin()] < least:
            x, y = spots[spot]
            runs = [run._replace(east=run.east + x, south=run.south + y) for run in label.runs]
            best, least = [label._replace(runs=runs)], costs[spot]
    for label in best:
        room.take(boxes_of(label))
    return best
