"""Labels on straight and curved baselines, and the room that they take."""

import math

import numpy as np

from generator.arrays import Array
from generator.pictures.map.marks import Label, Run, Type
from generator.pictures.map.typefaces import can_be_spaced, font_for, typeset

WAIST = 0.25  # above the baseline, in sizes


def _pieces(text: str, type: Type, is_curved: bool = False) -> tuple[list[str], Array]:
    """What is set as one run, and the length of each."""
    pieces = list(text) if (type.tracking or is_curved) and can_be_spaced(text) else [text]
    font = font_for(type.face, text)
    return pieces, type.size * np.array([typeset(font, piece).advance for piece in pieces])


def _starts(lengths: Array, type: Type) -> Array:
    return np.cumsum(lengths) - lengths + type.size * type.tracking * np.arange(len(lengths))


def length_of(text: str, type: Type) -> float:
    _, lengths = _pieces(text, type)
    return float(_starts(lengths, type)[-1] + lengths[-1])


def straight(
    layer: str, text: str, type: Type, east: float, south: float, anchor: float = 0.0
) -> Label:
    """`anchor` is the share of its length that lies west of the point."""
    pieces, lengths = _pieces(text, type)
    starts = east + _starts(lengths, type) - anchor * length_of(text, type)
    return Label(layer, text, type, [Run(p, x, south) for p, x in zip(pieces, starts, strict=True)])


def curved(layer: str, text: str, type: Type, line: Array, middle: float, lift: float) -> Label:
    """A label `lift` above a line of points one unit apart. It reads from west to east."""
    pieces, lengths = _pieces(text, type, is_curved=True)
    middles = _starts(lengths, type) + lengths / 2
    middles -= (middles[-1] + lengths[-1] / 2) / 2
    places, steps = line[:, 0] + 1j * line[:, 1], np.arange(len(line))
    ends = np.interp(middle + np.array([middles[0] - 1, middles[-1] + 1]), steps, places)
    way = 1 if (ends[1] - ends[0]).real > 0 else -1
    # Letters are spaced along their own waists, or they would crowd on the inside of a bend.
    waist, ahead = WAIST * type.size, np.gradient(places)
    places = places - 1j * way * (lift + waist) * ahead / (np.abs(ahead) + 1e-9)
    run = np.append(0, np.abs(np.diff(places)).cumsum())

    def at(along: Array) -> Array:
        return np.interp(np.interp(middle, steps, run) + way * along, run, places)

    headings = at(middles + type.size / 2) - at(middles - type.size / 2)
    headings /= np.abs(headings) + 1e-9
    origins = at(middles) - headings * (lengths / 2 - 1j * waist)
    runs = map(Run, pieces, origins.real, origins.imag, np.angle(headings))
    return Label(layer, text, type, list(runs))


def boxes_of(label: Label) -> Array:
    """A row of (west, north, east, south) round each run."""
    font, boxes = font_for(label.type.face, label.text), []
    gap = label.type.size * label.type.tracking / 2
    for text, east, south, angle in label.runs:
        left, top, right, bottom = label.type.size * typeset(font, text).bounds
        cosine, sine = math.cos(angle), math.sin(angle)
        corners = [(x, y) for x in (left - gap, right + gap) for y in (top, bottom)]
        xs = [east + x * cosine - y * sine for x, y in corners]
        ys = [south + x * sine + y * cosine for x, y in corners]
        boxes.append((min(xs), min(ys), max(xs), max(ys)))
    return np.array(boxes)
