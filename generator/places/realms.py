"""A land's realms, with their owner's changes. Lengths are in metres on the whole land."""

from collections.abc import Sequence
from typing import NamedTuple

import contourpy
import numpy as np
import shapely

from generator.arrays import Array
from generator.caches import remembered
from generator.land.land import is_sea
from generator.numerics.patches import Points
from generator.places import borders
from generator.places.boxes import Box
from generator.places.division import GRAIN_M, Claims, faces_between, gathered
from generator.places.founding import capitals_of, division_of, settled_land, survey_for, surveyed
from generator.places.names import named
from generator.places.place import Place
from generator.recipe.closeups import land_size_m, window_of
from generator.recipe.place_edits import grants_in, place_changes
from generator.recipe.recipe import Recipe

COAST_CELLS, WINDOW_COAST_CELLS = 512, 256
CLOSE_SHARE = 0.25  # of the land's width: a narrower box shows more of the borders' course


class Realm(NamedTuple):
    id: str
    name: str
    style: str  # of its names
    capital: str  # a town's id, or nothing if that was removed
    ground: shapely.MultiPolygon


class Realms(NamedTuple):
    realms: tuple[Realm, ...]
    borders: tuple[Array, ...]  # the lines between them, over land


def box_of(recipe: Recipe) -> Box:
    """The ground that a recipe shows."""
    east_m, south_m, width_m = window_of(recipe.settings)
    if recipe.is_closeup:
        return east_m, south_m, east_m + width_m, south_m + width_m
    return 0, 0, *land_size_m(recipe.settings)


def claimed_part(recipe: Recipe) -> dict[str, object]:
    """The settings of places that can move a border. Names and towns cannot."""
    changes = [
        each.as_dict() for each in place_changes(recipe.settings)
        if each.remove and each.id.startswith("realm-")
    ]  # fmt: skip
    changes += [each.as_dict() for each in grants_in(recipe.settings)]
    own = {name: recipe.changed.get(name) for name in ("realms", "settled_on")}
    return {**own, "places": changes} if recipe.realms else {}


def polygons_of(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    """A geometry's areas, without the lines and points left where two outlines only touch."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if part.area > 0])


def rings_of(geometry: shapely.Geometry) -> list[Array]:
    """Holes run the other way round from outlines."""
    parts = shapely.get_parts(shapely.orient_polygons(polygons_of(geometry)))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]


def _granted(claims: Claims, recipe: Recipe, frame: shapely.Polygon) -> Claims:
    for grant in grants_in(recipe.settings):
        if (number := int(grant.id.removeprefix("realm-"))) in claims:
            drawn = shapely.make_valid(shapely.Polygon(grant.outline), method="structure")
            drawn = polygons_of(polygons_of(drawn) & frame)
            claims = {
                n: polygons_of(
                    (shapely.union if n == number else shapely.difference)(
                        claim, drawn, grid_size=GRAIN_M
                    )
                )
                for n, claim in claims.items()
            }
    return claims


@remembered
def _claims(recipe: Recipe, box: Box | None) -> Claims:
    land = settled_land(recipe)
    removed = (int(each.id.removeprefix("realm-")) for each in place_changes(recipe.settings))
    if not (division := division_of(land, recipe.realms, frozenset(removed))):
        return {}
    claims = division.claims
    if box:
        terrain, box_m = survey_for(land).terrain, np.reshape(box, (2, 2))
        lines_m = borders.refined(land, terrain.land, division.stretches, terrain.spacing_m, box_m)
        faces = faces_between(lines_m, division.frame)
        inner_m = shapely.get_coordinates(shapely.point_on_surface(faces))
        claims = gathered(faces, [division.realm_at(point_m) for point_m in inner_m])
    return _granted(claims, recipe, division.frame)


def claims_in(recipe: Recipe, box: Box | None = None) -> Claims:
    """The whole land and its sea, divided. The borders have the detail that a box of it shows."""
    if not recipe.realms:
        return {}
    whole = recipe.whole_land
    is_close = box and box[2] - box[0] < CLOSE_SHARE * land_size_m(whole.settings)[0]
    claimed = surveyed(whole).replace(edits=None, **claimed_part(recipe))
    return _claims(claimed, box if is_close and recipe.is_to_scale else None)


@remembered
def _dry_land(land: Recipe, box: Box) -> shapely.MultiPolygon:
    """All in a box that is not sea, as the land grew."""
    west, north, east, south = box
    is_whole = east - west >= land_size_m(land.settings)[0]
    spacing_m = max(east - west, south - north) / (COAST_CELLS if is_whole else WINDOW_COAST_CELLS)
    south_m, east_m = (
        first + spacing_m * np.arange(-1, (last - first) / spacing_m + 2)
        for first, last in ((north, south), (west, east))
    )
    ground = survey_for(land).terrain.land.ground_at(Points(south_m, east_m, spacing_m))
    is_out = is_sea(ground.heights_m, ground.water_levels_m)
    is_out |= False if ground.unsurveyed is None else ground.unsurveyed
    above_m = np.where(is_out, -1, 1) * (np.abs(ground.heights_m) + 0.01)
    tracer = contourpy.contour_generator(east_m, south_m, above_m, fill_type="OuterOffset")
    outlines = (
        np.split(line, ends[1:-1]) for line, ends in zip(*tracer.filled(0, np.inf), strict=True)
    )
    dry = shapely.MultiPolygon([(outer, holes) for outer, *holes in outlines])
    return polygons_of(shapely.make_valid(dry) & shapely.box(*box))


def _with_shores(dry: shapely.MultiPolygon, towns_m: Sequence[Array], box: Box) -> shapely.Geometry:
    """A harbour can stand on a spit that the outline is too coarse to show."""
    room_m, towns = (box[2] - box[0]) / COAST_CELLS / 2, [shapely.Point(at_m) for at_m in towns_m]
    outside = [town for town in towns if not dry.is_empty and dry.distance(town) > 0]
    shores = [town.buffer(dry.distance(town) + room_m, quad_segs=2) for town in outside]
    return shapely.union_all([dry, *shores]) & shapely.box(*box) if shores else dry


def _borders(claims: Claims, dry: shapely.Geometry) -> tuple[Array, ...]:
    edges = shapely.union_all(shapely.boundary(list(claims.values())), grid_size=GRAIN_M)
    lines = [line for line in shapely.get_parts(edges & dry) if line.length > 0]
    merged = shapely.line_merge(shapely.MultiLineString(lines))
    return tuple(shapely.get_coordinates(line) for line in shapely.get_parts(merged))


def realms_in(recipe: Recipe, box: Box, towns_m: Sequence[Array] = ()) -> Realms:
    """The realms that have ground in a box, cut to it. Their coasts take in these positions."""
    if not (claims := claims_in(recipe, box)):
        return Realms((), ())
    whole = recipe.whole_land.replace(edits=None)
    dry = _with_shores(_dry_land(surveyed(whole), box), towns_m, box)
    changes = {each.id: each for each in place_changes(recipe.settings)}
    realms, taken = [], set[str]()
    for number, (town, style) in enumerate(capitals_of(whole), 1):
        (place,) = named([Place(f"realm-{number}", "realm", town.line)], style, recipe.seed, taken)
        name = changes[place.id].name if place.id in changes else place.name
        capital = "" if town.id in changes and changes[town.id].remove else town.id
        if number in claims and not (ground := polygons_of(claims[number] & dry)).is_empty:
            realms.append(Realm(place.id, name or place.name, style, capital, ground))
    return Realms(tuple(realms), _borders(claims, dry))
