"""Strokes of a pen. A point is a complex number, east + i·south, in the units of marks."""

import numpy as np

from generator.arrays import Array

INK = "#33230f"


def pairs(points: Array) -> Array:
    """The points as (east, south), in a new last axis."""
    return np.ascontiguousarray(points, complex)[..., None].view(float)


def strokes(lines: Array, widths: Array | float) -> Array:
    """The outlines of lines that swell and taper. The last axis runs along each."""
    ahead = np.concatenate([lines[..., 1:], lines[..., -1:]], axis=-1)
    ahead -= np.concatenate([lines[..., :1], lines[..., :-1]], axis=-1)
    aside = 0.5j * widths * ahead / (np.abs(ahead) + 1e-9)
    return np.concatenate([lines + aside, (lines - aside)[..., ::-1]], axis=-1)


def along(line: Array, shares: Array) -> Array:
    """The points at these shares of the way through a line's points."""
    return np.interp(shares * (len(line) - 1), np.arange(len(line)), line)


def code_of(colour: Array) -> str:
    return "#" + bytes(int(255 * min(channel, 1)) for channel in colour).hex()
