"""Fields, yards and roads as a plan for the ground's shader, and what is planted among them."""

from typing import NamedTuple

import numpy as np
import shapely

from generator.arrays import Array
from generator.ground.climates import Materials
from generator.numerics.lines import counting
from generator.pictures.scene.plan import CELL_M, MARGIN_M, NO_PLAN, PATCH, Plan
from generator.pictures.scene.stands import BROADLEAF, CONIFER, PALM, SCRUB
from generator.places.built import BUILDINGS, Built, Field, Hedge, Way
from generator.places.townscape.footprints import footprints
from generator.vectors import Triple

YARD_M = 1.6  # of trodden earth round a building
LONGEST_STRIP_M = 40.0
BUSHES_APART_M, BUSH_M, HEDGE_TREES = 1.5, 2.3, 0.035  # the last is a share of the bushes
ORCHARD_APART_M, GARDEN_APART_M = 8.0, 11.0
EARTH, STRAW, STUBBLE = (0.115, 0.08, 0.052), (0.36, 0.27, 0.1), (0.27, 0.215, 0.115)
GREEN, SHOOTS, DUST, COBBLES = (
    (0.06, 0.115, 0.03),
    (0.115, 0.165, 0.045),
    (0.3, 0.25, 0.18),
    (0.21, 0.195, 0.17),
)


class Look(NamedTuple):
    albedos: tuple[Triple | None, ...]  # by season, or one for all; None is the climate's meadow
    furrows: float = 0.0
    furrows_m: float = 1.0
    bareness: float = 0.0


SEASONS = ("spring", "summer", "autumn", "winter")
CROPS = {
    "pasture": Look((None,)),
    "meadow": Look((SHOOTS, (0.19, 0.2, 0.065), None, None), 0.07, 3.0),
    "grain": Look((SHOOTS, STRAW, STUBBLE, EARTH), 0.09, 2.2),
    "greens": Look((EARTH, GREEN, GREEN, EARTH), 0.26, 1.4, 0.6),
    "ploughed": Look((EARTH,), 0.22, 1.1, 1.0),
    "orchard": Look((None,)),
    "paddy": Look(
        ((0.08, 0.12, 0.07), (0.11, 0.21, 0.04), (0.25, 0.24, 0.07), (0.1, 0.11, 0.07)), 0.05
    ),
    "garden": Look((None,), 0.16, 1.6, 0.2),
    "square": Look((COBBLES,), bareness=1.0),
}


def _patches(count: int, albedo: Array | Triple, **fields: Array | float) -> Array:
    patches = np.zeros(count, PATCH)
    patches["red"], patches["green"], patches["blue"] = np.transpose(albedo)
    for name, values in fields.items():
        patches[name] = values
    return patches


def _field_patches(fields: list[Field], materials: Materials, season: str) -> Array:
    looks = [CROPS[field.crop] for field in fields]
    albedos = [look.albedos[SEASONS.index(season) % len(look.albedos)] for look in looks]
    albedos_now = np.reshape([albedo or materials.meadow for albedo in albedos], (-1, 3))
    chances = np.array([field.chance for field in fields], np.int64)
    pale, dry = ((chances >> shift & 255)[:, None] / 255 for shift in (0, 8))
    albedos_now += 0.45 * dry * dry * (np.array(materials.heath) - albedos_now)
    furrows, apart_m, bareness = np.reshape([look[1:] for look in looks], (-1, 3)).T
    turns = np.radians([field.bearing_deg for field in fields])
    return _patches(
        len(fields), albedos_now * (0.82 + 0.36 * pale), rows_east=np.cos(turns) / apart_m,
        rows_south=np.sin(turns) / apart_m, furrows=furrows, mottling=0.075, bareness=bareness,
        lamps=np.array([field.crop == "square" for field in fields]),
    )  # fmt: skip


def _parcels(rings: list[Array]) -> tuple[Array, Array, Array]:
    """The sides of convex rings, how many each has, and each one's box."""
    counts = np.array([len(ring) for ring in rings], int)
    points, firsts = np.vstack([np.empty((0, 2)), *rings]), np.cumsum(counts) - counts
    onward = points[firsts.repeat(counts) + (counting(counts) + 1) % counts.repeat(counts)] - points
    normals = onward[:, ::-1] * (1, -1) / (np.hypot(*onward.T)[:, None] + 1e-9)
    middles = (np.add.reduceat(points, firsts) / counts[:, None]).repeat(counts, axis=0)
    normals *= np.sign(((points - middles) * normals).sum(axis=1))[:, None]
    sides = np.column_stack([normals, (normals * points).sum(axis=1), np.zeros(len(points))])
    return (
        sides,
        counts,
        np.hstack([np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts)]),
    )


def pieces_of(lines: list[Array], longest_m: float) -> tuple[Array, Array]:
    """Straight pieces as rows of (east, south, run east, run south), and the line of each."""
    points = np.vstack([np.empty((0, 2)), *lines])
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    starts = np.flatnonzero(owners[:-1] == owners[1:])
    runs = points[starts + 1] - points[starts]
    counts = (np.hypot(*runs.T) // longest_m).astype(int) + 1
    runs, starts = (runs / counts[:, None]).repeat(counts, axis=0), starts.repeat(counts)
    return np.hstack([points[starts] + runs * counting(counts)[:, None], runs]), owners[starts]


def _listed(patches: Array, sides: Array, boxes: Array, box_m: Array) -> Plan:
    columns, rows = (np.ceil((box_m[2:] - box_m[:2]) / CELL_M).astype(int) + 1).tolist()
    least, most = (
        ((corners + side * MARGIN_M - box_m[:2]) // CELL_M)
        .astype(int)
        .clip(0, (columns - 1, rows - 1))
        for corners, side in ((boxes[:, :2], -1), (boxes[:, 2:], 1))
    )
    spans = most - least + 1
    owners = np.repeat(np.arange(len(boxes), dtype=np.int32), counts := spans.prod(axis=1))
    down, across = np.divmod(counting(counts), spans[owners, 0])
    cells = (least[owners, 1] + down) * columns + least[owners, 0] + across
    starts = np.append(0, np.bincount(cells, minlength=rows * columns).cumsum()).astype(np.int32)
    listed = owners[np.argsort(cells, kind="stable")]
    west, north = box_m[:2].tolist()
    return Plan(patches, sides.astype(np.float32), starts, listed, west, north, columns, rows)


def plan_of(built: Built, box_m: Array, materials: Materials, season: str) -> Plan:
    """`built` and the box are in the scene's own positions."""
    if not (built.fields or built.ways or len(built.buildings)):
        return NO_PLAN
    housed = built.buildings[built.buildings["kind"] != BUILDINGS.index("jetty")]
    dust = 0.5 * np.add(DUST, materials.sand)
    for side in "length_m", "width_m":
        housed[side] += 2 * YARD_M
    rings = [*(field.outline_m for field in built.fields), *footprints(housed)]
    yards = _patches(len(housed), 0.5 * dust, mottling=0.15, bareness=1.0, lamps=0.5)
    sides, counts, boxes = _parcels(rings)

    looks = {
        "hedge": (*materials.needles, 0, 0), "wall": (*COBBLES, 0, 0), "road": (*dust, 0.1, 0),
        "track": (*0.75 * dust, 0.2, 0), "street": (*0.8 * dust, 0.04, 1),
    }  # fmt: skip
    lines: list[Hedge | Way] = [*built.hedges, *built.ways]
    ends, owners = pieces_of([line.line_m for line in lines], LONGEST_STRIP_M)
    widths_m = [{"hedge": 3.0, "wall": 1.0}[h.kind] for h in built.hedges] + [
        w.width_m for w in built.ways
    ]
    look, half_m = (
        np.reshape([looks[line.kind] for line in lines], (-1, 5))[owners],
        np.take(widths_m, owners) / 2,
    )
    strips = _patches(
        len(ends),
        look[:, :3],
        furrows=look[:, 3],
        lamps=look[:, 4],
        half_width=half_m,
        mottling=0.09,
        bareness=1.0,
    )
    pair = ends[:, :2], ends[:, :2] + ends[:, 2:]
    reach = np.hstack([np.minimum(*pair) - half_m[:, None], np.maximum(*pair) + half_m[:, None]])

    patches = np.concatenate([_field_patches(built.fields, materials, season), yards, strips])
    counts = np.append(counts, np.ones(len(ends), int))
    patches["stop"] = np.cumsum(counts)
    patches["first"] = patches["stop"] - counts
    return _listed(patches, np.vstack([sides, ends]), np.vstack([boxes, reach]), box_m)


def _chances(places_m: Array) -> Array:
    """Three numbers from 0 to 1 for each place on the land."""
    return (np.sin(np.rint(places_m) @ [[12.9, 39.3, 73.1], [78.2, 11.1, 52.7]]) * 43758.5 % 1).T


def _lattice(field: Field, apart_m: float) -> Array:
    way, ring = np.exp(1j * np.radians(field.bearing_deg)), field.outline_m @ (1, 1j)
    steps = np.arange(-(reach_m := np.abs(ring - ring.mean()).max()), reach_m, apart_m)
    spots = ring.mean() + way * np.add.outer(steps, 1j * steps).ravel()
    spots = spots[shapely.contains_xy(shapely.Polygon(field.outline_m), spots.real, spots.imag)]
    return np.column_stack([spots.real, spots.imag])


def planted_in(built: Built, materials: Materials, eye_m: Array, metres_per_pixel: float) -> Array:
    """Rows of (east, south, height, kind), on the land. None would be under a pixel or two tall.

    `metres_per_pixel` is at a metre from the eye.
    """

    def shows(places_m: Array, heights_m: Array | float) -> Array:
        return np.hypot(*(places_m - eye_m).T) * metres_per_pixel * 1.6 < heights_m

    kind = PALM if materials.palms > 0.2 else CONIFER if materials.conifers > 0.88 else BROADLEAF
    pieces, _ = pieces_of([h.line_m for h in built.hedges if h.kind == "hedge"], BUSHES_APART_M)
    there, size, _ = _chances(pieces[:, :2])
    is_tree = there < HEDGE_TREES
    heights_m = np.where(is_tree, 0.7 * materials.tree_m, BUSH_M) * (0.65 + 0.6 * size)
    rows = [np.column_stack([pieces[:, :2], heights_m, np.where(is_tree, kind, SCRUB)])]
    for crop, apart_m, share, height_m in (
        ("orchard", ORCHARD_APART_M, 0.92, 5.5),
        ("garden", GARDEN_APART_M, 0.5, 8.0),
    ):
        fields = (f for f in built.fields if f.crop == crop and shows(f.outline_m[0], height_m))
        places_m = np.vstack([np.empty((0, 2)), *(_lattice(field, apart_m) for field in fields)])
        there, size, _ = _chances(places_m)
        heights_m = height_m * (1 + (size - 0.5) * (1.4 - share))
        rows.append(
            np.column_stack(
                [places_m, heights_m, np.full(len(size), PALM if kind == PALM else BROADLEAF)]
            )[there < share]
        )
    planted = np.vstack(rows)
    return planted[shows(planted[:, :2], planted[:, 2])]
