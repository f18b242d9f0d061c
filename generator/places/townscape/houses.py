"""Houses along the streets: terraces at the heart of a town, and gardens and barns at its edge."""

import cmath
from bisect import bisect
from itertools import accumulate, pairwise
from typing import NamedTuple

from generator.places.built import Hedge
from generator.places.townscape.lots import YARD
from generator.places.townscape.plot import Frontage, Plot, corners, unit

STOREY_M, RIBBON = 2.7, 1.7  # houses straggle along the roads to this outness
GARDENS_M = (0, 19), (10, 24), (0, 12), (10, 12), (18, 20), (0, 6)  # how far back, and how long


class Density(NamedTuple):
    terraced: float  # the outness within which houses share their walls
    storeys: float  # at the heart
    gap_m: float  # the widest between two houses that stand apart
    most: tuple[int, int]  # buildings: the limit is drawn from this range


DENSITIES = {
    "city": Density(0.62, 3.4, 7, (1900, 2000)),
    "town": Density(0.5, 2.6, 7, (560, 600)),
    "village": Density(0.06, 1.8, 11, (60, 100)),
    "hamlet": Density(0.0, 1.3, 22, (9, 15)),
}


class Walk:
    """One side of a street."""

    def __init__(self, line: list[complex], width_m: float) -> None:
        self.line, self.kerb_m = line, width_m / 2
        self.marks_m = [0.0, *accumulate(abs(b - a) for a, b in pairwise(line))]

    def at(self, along_m: float) -> complex:
        k = min(bisect(self.marks_m, along_m), len(self.line) - 1)
        start, end = self.line[k - 1 : k + 1]
        return start + unit(end - start) * (along_m - self.marks_m[k - 1])

    def front(self, along_m: float, breadth_m: float) -> tuple[complex, complex]:
        """The middle of a stretch of the kerb, and the direction away from the street."""
        start, end = self.at(along_m), self.at(along_m + breadth_m)
        back = 1j * unit(end - start)
        return (start + end) / 2 + self.kerb_m * back, back


class Home(NamedTuple):
    """Where a house's back wall is."""

    rear: complex
    back: complex  # the direction away from the street
    breadth_m: float  # along the street
    depth_m: float
    lot_m: float  # the breadth of its ground
    eaves_m: float
    style: str
    is_terraced: bool


def _house(plot: Plot, walk: Walk, along_m: float, outness: float) -> Home | None:
    density, customs = DENSITIES[plot.kind], plot.customs
    is_terraced = outness < density.terraced * plot.between(0.8, 1.25)
    is_gabled = plot.happens(0.5 if is_terraced else 0.25)
    width_m, length_m = plot.between(5.6, 8.2), plot.between(9, 14.5)
    if plot.happens(0.08):  # an inn, or a merchant's
        width_m, length_m = 1.25 * width_m, 1.35 * length_m
    is_grand = plot.kind in ("city", "town") and outness < plot.between(0, 0.9)
    style = customs.town_style if is_grand else customs.style
    style = customs.grand_style if style != "thatch" and plot.happens(0.1) else style
    storeys = max(round(density.storeys - 1.9 * outness + plot.between(-0.7, 0.7)), 1)
    eaves_m = STOREY_M * min(storeys, {"thatch": 1, "adobe": 3}.get(style, 4)) + plot.between(
        0, 0.9
    )
    setback_m = plot.between(0.5, 0.9) if is_terraced else plot.between(1, 2.5 + 3.5 * outness)
    for shrunk in 1, 0.75:
        long_m, short_m = shrunk * length_m, max(shrunk * width_m, 5)
        breadth_m, depth_m = (short_m, long_m) if is_gabled else (long_m, short_m)
        front, back = walk.front(along_m, breadth_m)
        back *= 1 if is_terraced else cmath.rect(1, plot.between(-0.1, 0.1))
        z = front + back * (setback_m + depth_m / 2)
        if plot.build(
            "house", style, z, back if is_gabled else 1j * back, long_m, short_m, eaves_m
        ):
            gap_m = 0.05 if is_terraced else plot.between(2, density.gap_m + 12 * min(outness, 1))
            gap_m += 2 * (is_terraced and plot.happens(0.1))  # an alley
            rear, lot_m = z + back * depth_m / 2, breadth_m + gap_m
            return Home(rear, back, breadth_m, depth_m, lot_m, eaves_m, style, is_terraced)
    return None


def _line_with_houses(plot: Plot, walk: Walk, homes: list[Home], most: int) -> None:
    along_m = 0.0
    while along_m < walk.marks_m[-1] - 3 and len(plot.buildings) < most:
        outness = plot.at(plot.outness, walk.at(along_m))
        if outness > RIBBON or plot.happens(0.75 * (outness - 0.65)):
            along_m += 18
        elif home := _house(plot, walk, along_m, outness):
            homes.append(home)
            along_m += home.lot_m
        else:
            along_m += 2


def _outbuilding(plot: Plot, home: Home) -> None:
    """A wing that runs back from the house, or a barn behind it."""
    rear, back, side = home.rear, home.back, plot.chance.choice((1j, -1j)) * home.back
    if plot.happens(0.55 if home.is_terraced else 0.25):
        width_m, length_m = min(plot.between(4, 5.6), home.breadth_m), plot.between(5.7, 10)
        z = rear + back * length_m / 2 + side * (home.breadth_m - width_m) / 2
        eaves_m = max(home.eaves_m - plot.between(0.5, 3), 2.3)
        plot.build("house", home.style, z, back, length_m, width_m, eaves_m)
    elif plot.happens(0.45):
        size = plot.between(0.6, 0.85 if home.is_terraced else 1.3)
        z = rear + back * plot.between(8, 14) + side * plot.between(0, home.lot_m / 3)
        ridge = plot.chance.choice((back, side))
        plot.build("barn", plot.customs.style, z, ridge, 11 * size, 6.4 * size, 1.6 + 1.5 * size)


def _garden(plot: Plot, home: Home) -> None:
    breadth_m = home.breadth_m + 0.8 * (home.lot_m - home.breadth_m)
    for behind_m, depth_m in (0, plot.between(24, 38)), *GARDENS_M:
        z = home.rear + home.back * (0.3 + behind_m + depth_m / 2)
        if plot.room(z, home.back, depth_m, breadth_m, 0.35 * depth_m):
            plot.lots.claim(z, home.back, depth_m, breadth_m, YARD)
            ring = corners(z, home.back, depth_m, breadth_m)
            is_orchard = depth_m > 15 and breadth_m > 12 and plot.happens(0.3)
            plot.add_field("orchard" if is_orchard else "garden", ring, home.back)
            if depth_m > 10 and not home.is_terraced and plot.happens(plot.customs.fenced):
                plot.hedges.append(Hedge(plot.customs.fence, plot.on_land(ring)))
            return


def _walks(plot: Plot, frontage: Frontage) -> list[tuple[float, Walk]]:
    """Both sides of a street in lengths, each with its outness, so the heart is built first."""
    found = []
    for first in range(0, len(frontage.line) - 1, 16):
        part = frontage.line[first : first + 17]
        outness = min(plot.at(plot.outness, z) for z in part[::4]) - 0.05 * frontage.width_m
        found += [(outness, Walk(line, frontage.width_m)) for line in (part, part[::-1])]
    return found


def build_houses(plot: Plot) -> None:
    homes, most = list[Home](), plot.chance.randint(*DENSITIES[plot.kind].most)
    walks = [walk for frontage in plot.frontages for walk in _walks(plot, frontage)]
    for _, walk in sorted(walks, key=lambda pair: pair[0]):
        _line_with_houses(plot, walk, homes, int(0.72 * most))
    for home in homes:
        if len(plot.buildings) < most:
            _outbuilding(plot, home)
    for home in homes:
        _garden(plot, home)


def build_farmstead(plot: Plot) -> None:
    """A house and its barns round a yard, at the end of their track."""
    style, ahead = plot.customs.style, cmath.rect(1, plot.between(0, 7))
    if abs(uphill := plot.uphill(plot.middle)) > 0.04:
        ahead = unit(uphill)
    wanted = [
        ("barn", 9, 5.5, 2.6),
        ("barn", 14, 7, 3.2),
        ("barn", 20, 9, 4),
        ("house", 13, 7, 4.4),
    ]
    wanted = wanted[plot.chance.randrange(3) :]
    for yard_m in 9, 15, 24:
        for side in ahead, 1j * ahead, -1j * ahead, -ahead:
            if not wanted:
                return
            kind, *usual_m = wanted[-1]
            length_m, width_m, eaves_m = (plot.between(0.85, 1.15) * each for each in usual_m)
            z = plot.middle + side * complex(yard_m + width_m / 2, plot.between(-2, 2))
            if plot.build(kind, style, z, 1j * side, length_m, width_m, eaves_m):
                wanted.pop()
                if kind == "house":
                    rear = z + side * width_m / 2
                    _garden(plot, Home(rear, side, length_m, width_m, 24, eaves_m, style, False))
