"""What is drawn over a map's relief, in a form that a picture, a PDF and an SVG can all take.

Lengths are in thousandths of the land's width, east and south of its north-west corner.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from generator.arrays import Array

WIDTH = 1000.0


class Shape(NamedTuple):
    layer: str
    lines: Sequence[Array]  # of (east, south) points
    stroke: str = ""  # colours are #rrggbb or #rrggbbaa
    width: float = 1.0
    fill: str = ""
    dashes: tuple[float, ...] = ()


class Type(NamedTuple):
    face: str
    size: float
    colour: str
    halo: str = ""
    tracking: float = 0.0  # added after each letter, in sizes


class Run(NamedTuple):
    """Letters on one straight baseline."""

    text: str
    east: float
    south: float
    angle: float = 0.0  # clockwise, in radians


class Label(NamedTuple):
    layer: str
    text: str
    type: Type
    runs: Sequence[Run]


Mark = Shape | Label


def shifted(mark: Mark, east: float, south: float) -> Mark:
    if isinstance(mark, Shape):
        return mark._replace(lines=[np.add(line, (east, south)) for line in mark.lines])
    runs = [run._replace(east=run.east + east, south=run.south + south) for run in mark.runs]
    return mark._replace(runs=runs)


def rectangle(west: float, north: float, east: float, south: float) -> Array:
    return np.array([(west, north), (east, north), (east, south), (west, south), (west, north)])


def circle(radius: float) -> Array:
    angles = np.linspace(0, 2 * np.pi, 41) % (2 * np.pi)
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def rounded(line: Array, stride: int = 1) -> Array:
    """A line with its corners cut twice (Chaikin 1974). Its ends stay."""
    line = np.vstack([line[:1], line[1:-1:stride], line[-1:]])
    for _ in range(2):
        cuts = np.stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]], axis=1) / 4
        line = np.vstack([line[:1], cuts.reshape(-1, line.shape[1]), line[-1:]])
    return line
