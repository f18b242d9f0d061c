"""Fewer points for nearly the same line (Douglas and Peucker, 1973). Frozen, so all in integers."""

import numpy as np

from generator.arrays import Array
from generator.recipe.sketch.strokes import Stroke

SMALL_STROKE = 12  # a stroke's tolerance is at most its size over this, so that an islet survives
# Added to the tolerance of what is bent or blurred more than a coast is.
LEEWAY = {"river": 2, "range": 6, "hills": 6, "forest": 3, "desert": 3}


def _strays(points: Array, start: Array, end: Array) -> tuple[Array, int]:
    """The points' squared distances from a segment, as numerators over one denominator."""
    chord, offsets = end - start, points - start
    length = max(int(chord @ chord), 1)
    along = (offsets @ chord).clip(0, length)
    return (offsets * offsets).sum(axis=1) * length - along * (
        2 * (offsets @ chord) - along
    ), length


def simplified(stroke: Stroke, tolerance: int) -> Stroke:
    """No point that is left out lay farther than the tolerance from the line that remains."""
    points = np.array(stroke.points, np.int64)
    size = int(np.abs(points - points[0]).max())
    tolerance = min(tolerance + LEEWAY.get(stroke.tool, 0), size // SMALL_STROKE)
    kept, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            strays, denominator = _strays(points[first + 1 : last], points[first], points[last])
            if strays.max() > tolerance * tolerance * denominator:
                kept.add(farthest := first + 1 + int(strays.argmax()))
                spans += [(first, farthest), (farthest, last)]
    return stroke._replace(points=tuple(stroke.points[i] for i in sorted(kept)))
