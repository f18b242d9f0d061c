"""Realms on a map: their tints, the ribbons along their borders, and the borders themselves."""

from collections.abc import Sequence

import numpy as np
import shapely
from PIL import Image

from generator.arrays import Array, Grid
from generator.pictures.map.marks import WIDTH, Mark, Shape
from generator.pictures.map.symbols import Manner
from generator.places.boxes import Box
from generator.places.realms import claims_in, rings_of
from generator.recipe.recipe import Recipe

# Each realm's wash, and the ink of its ribbon.
TINTS = (
    ("#f7d6d0", "#d9706a"), ("#f9f0bf", "#d9b23c"), ("#d7e8bf", "#7dab5a"), ("#e0d7ed", "#977cba"),
    ("#fadbb4", "#e0934a"), ("#c8e6d8", "#58a78b"), ("#e6dccd", "#9c8468"),
)  # fmt: skip
UNCLAIMED = "#efe9d6"
RIBBONS = ((13.0, "38"), (6.0, "68"))  # the breadth of each in pens, and its opacity
BORDER_INK = "#4a3350"


def tint_numbers(recipe: Recipe) -> dict[int, int]:
    """Each realm keeps its own tint, unless an earlier neighbour has that."""
    claims, chosen = claims_in(recipe), dict[int, int]()
    for number, claim in claims.items():
        taken = {tint for other, tint in chosen.items() if claim.intersects(claims[other])}
        tints = [(number - 1 + step) % len(TINTS) for step in range(len(TINTS))]
        chosen[number] = next((tint for tint in tints if tint not in taken), tints[0])
    return chosen


class Washes:
    """The colours of the ground in a box, at so many pixels across. A pen is in pixels too."""

    def __init__(self, recipe: Recipe, box: Box, width: int, pen: float) -> None:
        self.width, self.shapes, tints = width, list[Shape](), tint_numbers(recipe)
        pixel_m = (box[2] - box[0]) / width
        reach_m = (RIBBONS[0][0] * pen + 4) * pixel_m
        around = shapely.box(*box).buffer(2 * reach_m, join_style="mitre")
        claims = {n: claim & around for n, claim in claims_in(recipe, box).items()}
        for number, claim in claims.items():
            others = [other for n, other in claims.items() if n != number]
            wash, ink = TINTS[tints.get(number, 0)]
            edge = shapely.union_all([claim.boundary & other.buffer(0.1) for other in others])
            edge = shapely.simplify(edge, pixel_m / 4)
            parts = [(claim, wash)]
            parts += [(claim & edge.buffer(pens * pen * pixel_m), ink + a) for pens, a in RIBBONS]
            for part, fill in parts:
                if rings := [(r - box[:2]) * (WIDTH / width / pixel_m) for r in rings_of(part)]:
                    self.shapes.append(Shape("realms", rings, fill=fill))

    def rows(self, top: int, count: int) -> list[Grid]:
        """The red, green and blue of some rows of pixels."""
        from generator.pictures.map.inking import draw_marks  # Matplotlib is slow to import

        picture = Image.new("RGB", (self.width, count), UNCLAIMED)
        up = np.array([0, top * WIDTH / self.width])
        draw_marks(picture, (s._replace(lines=[r - up for r in s.lines]) for s in self.shapes))
        return [np.asarray(band, np.float32) / 255 for band in picture.split()]


def border_marks(lines: Sequence[Array], manner: Manner, is_tinted: bool) -> list[Mark]:
    """Where no ribbons set a border off from the relief, it lies on a band of its own."""
    ink, band = (
        (manner.ink, manner.accent + "38") if manner.is_antique else (BORDER_INK, "#a0508c60")
    )
    marks: list[Mark] = [Shape("borders", lines, band, 4.5)] * (not is_tinted)
    marks.append(Shape("borders", lines, ink, 0.9, dashes=(4.5, 2.2, 0.3, 2.2)))
    return marks if lines else []
