"""Realms as features of places.geojson."""

from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from generator.arrays import Array
from generator.exports.gis.degrees import in_degrees
from generator.exports.source import Source
from generator.places.realms import box_of, polygons_of, realms_in

GLOBE = shapely.box(-180, -90, 180, 90)
STRAIGHT_SHARE = 1 / 256  # of the ground's width: a longer side would bend on the globe


def _geometry(ground: shapely.Geometry, source: Source, decimals: int) -> dict[str, Any]:
    """Cut at 180°, with outlines anticlockwise and holes clockwise, as RFC 7946 asks."""

    def degrees_of(points_m: Array) -> Array:
        (degrees,) = in_degrees(source.terrain, [points_m - source.terrain.origin_m])
        degrees[:, 0] -= 360 * np.round((degrees[:, 0] - degrees[0, 0]) / 360)
        return degrees

    ground = shapely.segmentize(ground, STRAIGHT_SHARE * source.terrain.width_m)
    whole = shapely.make_valid(shapely.transform(ground, degrees_of), method="structure")
    parts = [polygons_of(translate(whole, turn) & GLOBE) for turn in (-360, 0, 360)]
    whole = shapely.orient_polygons(
        polygons_of(shapely.union_all(parts, grid_size=10.0**-decimals))
    )
    polygons = [
        [shapely.get_coordinates(ring).round(decimals).tolist() for ring in shapely.get_rings(part)]
        for part in whole.geoms
    ]
    if len(polygons) == 1:
        return {"type": "Polygon", "coordinates": polygons[0]}
    return {"type": "MultiPolygon", "coordinates": polygons}


def realm_features(source: Source, towns_m: list[Array], decimals: int) -> list[dict[str, Any]]:
    return [
        {
            "type": "Feature",
            "properties": {
                "id": realm.id, "kind": "realm", "name": realm.name, "name_style": realm.style,
                "capital": realm.capital or None, "place": realm.id,
            },
            "geometry": _geometry(realm.ground, source, decimals),
        }
        for realm in realms_in(source.recipe, box_of(source.recipe), towns_m).realms
    ]  # fmt: skip
