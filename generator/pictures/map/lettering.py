"""Choosing where each name goes, after Imhof (1975).

Names are placed from the most important down. Each takes the best of its possible positions that is
still free, and one that has none is left out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.map.marks import WIDTH, Label, Type, shifted
from generator.pictures.map.room import CLEARANCE, Density, Room
from generator.pictures.map.setting_type import boxes_of, curved, length_of, straight
from generator.pictures.map.symbols import RADII, Manner, radius_of, type_for
from generator.pictures.map.typefaces import can_be_spaced
from generator.places.place import Place

LAYER = "names"
ORDER = (
    "city", "town", "village", "site", "region", "peak", "sea", "range", "lake", "bay", "river",
    "pass", "island", "hamlet", "stream",
)  # fmt: skip
IN_CAPITALS = ("range", "region", "sea")
FEET_IN_A_METRE, LEADING = 3.28084, 0.98
# The directions in which a name may stand from its symbol, and what each costs.
SIDES = np.array([
    (0.85, -0.6, 0), (1, 0, 0.05), (0.85, 0.6, 0.15), (-0.85, -0.6, 0.2), (-1, 0, 0.22),
    (-0.85, 0.6, 0.3), (0, -1, 0.28), (0, 1, 0.36),
])  # fmt: skip
GAPS, COST_OF_A_GAP = (0.0, 5.0, 11.0), 0.09
COST_OF_WRAPPING, SHRINKING = 0.35, 0.85
MOST_BEND, MOST_SLANT = 0.3, 1.35  # in radians: from letter to letter, and from the level
OVERHANG = 45  # how far a name may run past the end of its line


class Backdrop(NamedTuple):
    """What a name would rather not lie over."""

    lines: Density
    land: Density


class Option(NamedTuple):
    cost: float
    labels: list[Label]


def height_in_words(height_m: float, units: str) -> str:
    return f"{height_m * FEET_IN_A_METRE:,.0f} ft" if units == "miles" else f"{height_m:,.0f} m"


def _wrappings(text: str) -> Iterator[list[str]]:
    yield [text]
    if spaces := [k for k, letter in enumerate(text) if letter == " "]:
        cut = min(spaces, key=lambda k: abs(2 * k - len(text)))
        yield [text[:cut], text[cut + 1 :]]


def _block(lines: list[tuple[str, Type]], anchor: float) -> tuple[list[Label], Array]:
    """Lines one under another, and the box round them."""
    baselines = np.cumsum([LEADING * type.size for _, type in lines])
    labels = [
        straight(LAYER, text, type, 0, south, anchor)
        for (text, type), south in zip(lines, baselines, strict=True)
    ]
    boxes = np.vstack([boxes_of(label) for label in labels])
    return labels, np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])


def _best_shift(
    labels: list[Label], box: Array, middles: Array, costs: Array, room: Room, over: Density,
    weight: float,
) -> Iterator[Option]:  # fmt: skip
    shifts = middles - (box[:2] + box[2:]) / 2
    boxes = box + np.tile(shifts, 2)
    costs = np.where(room.is_free(boxes), costs + weight * over.mean(boxes), np.inf)
    if np.isfinite(costs[best := costs.argmin()]):
        moved = [shifted(label, *shifts[best]) for label in labels]
        yield Option(float(costs[best]), [label for label in moved if isinstance(label, Label)])


def _beside(
    lines: list[tuple[str, Type]], point: Array, radius: float, room: Room, backdrop: Backdrop
) -> Iterator[Option]:
    for side, anchor in (1, 0.0), (-1, 1.0), (0, 0.5):
        labels, box = _block(lines, anchor)
        sides = SIDES[np.sign(SIDES[:, 0]) == side]
        gaps, sides = np.repeat(GAPS, len(sides)), np.tile(sides, (len(GAPS), 1))
        away = sides[:, :2] / np.abs(sides[:, :2]).max(axis=1, keepdims=True)
        reach = (box[2:] - box[:2]) / 2 + (radius + CLEARANCE + 0.5 + gaps)[:, None]
        costs = sides[:, 2] + COST_OF_A_GAP * gaps
        yield from _best_shift(labels, box, point + away * reach, costs, room, backdrop.lines, 2.2)


def _within(
    lines: list[tuple[str, Type]], place: Place, room: Room, backdrop: Backdrop
) -> Iterator[Option]:
    labels, box = _block(lines, 0.5)
    reach = 120 if place.kind == "sea" else 0.5 * (box[2] - box[0]) + 22
    offsets = reach * np.linspace(-1, 1, 17)[np.indices((17, 17)).reshape(2, -1).T] * (1, 0.7)
    costs = 1.6 * np.hypot(*offsets.T) / reach
    is_water = place.kind in ("sea", "bay", "lake")
    weight = {"sea": 40.0, "bay": 5.0, "lake": 1.5}.get(place.kind, 1.5)
    over = backdrop.land if is_water else backdrop.lines
    middle = WIDTH * place.line[len(place.line) // 2]
    yield from _best_shift(labels, box, middle + offsets, costs, room, over, weight)


def _baseline(line: Array, smoothing: int) -> Array:
    """Points one unit apart on a smoother line, which is carried on beyond both ends."""
    for window in smoothing, smoothing, 0:
        along = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
        line = np.column_stack(
            [np.interp(np.arange(along[-1] + 2), along, axis) for axis in line.T]
        )
        more = window // 2 if window else OVERHANG
        line = np.pad(line[:-1], ((more, more), (0, 0)), "reflect", reflect_type="odd")
        if window:
            sums = np.pad(line.cumsum(axis=0), ((1, 0), (0, 0)))
            line = (sums[2 * more + 1 :] - sums[: -2 * more - 1]) / (2 * more + 1)
    return line


def _along(text: str, type: Type, place: Place, room: Room, backdrop: Backdrop) -> Iterator[Option]:
    is_river = place.kind in ("river", "stream")
    line = _baseline(WIDTH * place.line, 36 if is_river else 90)
    if not is_river:  # it is spread over the range
        spare = 0.8 * (len(line) - 2 * OVERHANG) - length_of(text, type)
        type = type._replace(
            tracking=float(np.clip(0.45 + spare / type.size / len(text), 0.15, 0.7))
        )
    half, size = length_of(text, type) / 2 + type.size, type.size
    lifts = (0.45 * size, -1.05 * size) if is_river else size * np.array([0, 2, -2, 3.5, -3.5]) - 5
    if len(line) < 2 * half:
        return
    for middle in np.linspace(half, len(line) - half, min(int(len(line) - 2 * half) // 16 + 1, 9)):
        for rank, lift in enumerate(lifts):
            label = curved(LAYER, text, type, line, middle, lift)
            angles, boxes = np.array([run.angle for run in label.runs]), boxes_of(label)
            bends = np.abs(np.diff(angles, append=angles[-1]))
            if bends.max() < MOST_BEND and room.is_free(boxes).all():
                cost = 3 * abs(middle / len(line) - 0.5) + 0.8 * bends.sum() + 0.2 * rank
                cost += 2 * max(np.abs(angles).max() - MOST_SLANT, 0)
                cost += 2 * backdrop.lines.mean(boxes).mean()
                yield Option(cost + 3 * (1 - backdrop.land.mean(boxes).mean()), [label])


def _options(
    place: Place, manner: Manner, units: str, room: Room, backdrop: Backdrop
) -> list[Option]:
    name = place.name.upper() if place.kind in IN_CAPITALS else place.name
    for scale in 1.0, SHRINKING:
        type = type_for(place.kind, manner)
        type, found = type._replace(size=scale * type.size), []
        if len(place.line) > 1 and can_be_spaced(name):
            found = list(_along(name, type, place, room, backdrop))
        for texts in () if found else _wrappings(name):
            lines = [(text, type) for text in texts]
            if place.kind in ("peak", "pass"):
                lines.append((height_in_words(place.height_m, units), type_for("height", manner)))
            if place.kind in RADII:
                radius = radius_of(place.kind, manner)
                options = _beside(lines, WIDTH * place.line[0], radius, room, backdrop)
            elif place.kind not in ("river", "stream") or not can_be_spaced(name):
                options = _within(lines, place, room, backdrop)
            else:
                options = iter(())
            found += [
                o._replace(cost=o.cost + COST_OF_WRAPPING * (len(texts) - 1)) for o in options
            ]
        if found:
            break
    return found


def lettered(
    places: list[Place], manner: Manner, units: str, room: Room, backdrop: Backdrop
) -> dict[str, list[Label]]:
    """The labels of each place that has room for them, by its id. They take that room."""
    found, order = {}, list(ORDER)
    if manner.is_antique:  # its peaks take more room, and would leave a range's name no curve
        order.insert(order.index("peak"), "range")
    for place in sorted(places, key=lambda place: order.index(place.kind)):
        options = _options(place, manner, units, room, backdrop) if place.name else ()
        if best := min(options, key=lambda option: option.cost, default=None):
            found[place.id] = best.labels
            room.take(np.vstack([boxes_of(label) for label in best.labels]))
    return found
