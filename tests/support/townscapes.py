"""What is wrong with what is built, judged by Shapely and by finer ground than it was laid on."""

import numpy as np
import shapely

from generator.numerics.patches import Points
from generator.places.building import ground_of
from generator.places.built import BUILDINGS

SPACING_M = 1.5


def outlines(things):
    """Of buildings. It shares no code with the layout."""
    turn = np.radians(things["bearing_deg"].astype(float))
    along = np.c_[np.sin(turn), -np.cos(turn)] * things["length_m"][:, None] / 2
    across = np.c_[np.cos(turn), np.sin(turn)] * things["width_m"][:, None] / 2
    middles = np.c_[things["east_m"], things["south_m"]]
    signs = (1, 1), (1, -1), (-1, -1), (-1, 1)
    return shapely.polygons(np.stack([middles + a * along + b * across for a, b in signs], 1))


def shapes(items):
    return np.array(list(items), object)


def overlaps(these, those=None):
    """The number of pairs that share more than an edge."""
    inner = shapely.buffer(these, -0.1)
    own, other = shapely.STRtree(these if those is None else those).query(inner, "intersects")
    return int((own != other).sum()) if those is None else len(own)


class FineGround:
    def __init__(self, recipe, box_m):
        self.box = shapely.box(*box_m).buffer(-40)
        self.corner = np.array(box_m[:2])
        east_m, south_m = (np.arange(box_m[k], box_m[k + 2], SPACING_M) for k in (0, 1))
        points = Points(south_m, east_m, SPACING_M)
        self.ground = ground_of(recipe).ground_at(points)
        rivers = self.ground.rivers.chosen(self.ground.rivers.near(points, 0))
        courses = shapely.linestrings(np.dstack([rivers.east_m.T, rivers.south_m.T]))
        self.rivers = shapely.buffer(courses, rivers.half_width_m.min(axis=0))

    def under(self, shape):
        """The ground's heights and the water's depths along a line or an outline."""
        points_m = shapely.get_coordinates(shapely.segmentize(shape, SPACING_M))
        columns, rows = np.rint((points_m - self.corner) / SPACING_M).astype(int).T
        heights_m = self.ground.heights_m[rows, columns]
        return heights_m, self.ground.water_levels_m[rows, columns] - heights_m


def faults_of(built, recipe, box_m):
    """Each kind of fault, with how often it occurs."""
    fine = FineGround(recipe, box_m)
    buildings = built.buildings[built.buildings["kind"] != BUILDINGS.index("jetty")]
    houses = outlines(buildings)
    ways = shapes(shapely.LineString(w.line_m).buffer(w.width_m / 2 - 0.2) for w in built.ways)
    fields = shapes(shapely.Polygon(f.outline_m) for f in built.fields if f.crop != "square")
    hedges = shapes(shapely.LineString(hedge.line_m) for hedge in built.hedges)
    is_known = shapely.contains(fine.box, houses)
    under = list(zip(buildings[is_known], map(fine.under, houses[is_known]), strict=True))
    boats = shapely.points(built.boats["east_m"], built.boats["south_m"])
    decks = shapely.union_all([shapely.LineString(b.ends_m).buffer(4) for b in built.bridges])
    lines = shapes(shapely.LineString(way.line_m).difference(decks) for way in built.ways)
    lines = shapely.intersection(lines, fine.box)
    counts = {
        "buildings overlap": overlaps(outlines(built.buildings)),
        "buildings on roads": overlaps(houses, ways),
        "buildings in fields": overlaps(houses, fields),
        "buildings in rivers": overlaps(houses, fine.rivers),
        "buildings in water": sum(depths_m.max() > 0 for _, (_, depths_m) in under),
        "buildings float": sum(b["foot_m"] > heights_m.min() for b, (heights_m, _) in under),
        "buildings sink": sum(b["floor_m"] < heights_m.max() - 0.6 for b, (heights_m, _) in under),
        "fields overlap": overlaps(fields),
        "fields on roads": overlaps(fields, ways),
        "fields in rivers": overlaps(fields, fine.rivers),
        "fields are concave": sum(f.convex_hull.area > f.area + 0.01 for f in fields),
        "hedges on roads": shapely.STRtree(ways).query(hedges, "intersects").shape[1],
        "hedges in water": sum(fine.under(h)[1].max() > 0 for h in hedges if fine.box.contains(h)),
        "boats aground": sum(fine.under(b)[1][0] <= 0 for b in boats if fine.box.contains(b)),
        "ways unbridged": len(set(shapely.STRtree(fine.rivers).query(lines, "intersects")[0])),
    }
    return {fault: int(count) for fault, count in counts.items() if count}
