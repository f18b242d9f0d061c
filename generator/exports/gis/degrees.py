"""Longitudes and latitudes for points on a land, so that they lie on its heights.tif."""

from collections.abc import Sequence

import numpy as np

from generator.arrays import Array
from generator.exports.gis.geotiff import imagined_place
from generator.georeference import Georeference
from generator.land.terrain import Terrain

DEGREE_M = 111_320  # along the equator


def _by_gdal(place: Georeference, pixels: Array) -> Array | None:
    """Rows of (longitude, latitude), or None if the place is not on a globe."""
    from generator.coordinate_systems import crs_of, degrees_of  # which load GDAL

    x, x_across, x_down, y, y_across, y_down = place.transform
    columns, rows = pixels.T + 0.5
    east, north = x + columns * x_across + rows * x_down, y + columns * y_across + rows * y_down
    return degrees_of(crs_of(place), east, north)


def _plate_carree(terrain: Terrain, points_m: Array) -> Array:
    """Degrees for a land too large for its projection: plate carrée, shrunk to fit the globe."""
    size_m = np.array(terrain.land.size_m)
    degree_m = max(DEGREE_M, *(size_m / (359, 179)))
    return (points_m + terrain.origin_m - size_m / 2) / (degree_m, -degree_m)


def in_degrees(terrain: Terrain, lines_m: Sequence[Array]) -> list[Array]:
    """Each line of (east, south) from the terrain's corner, as rows of (longitude, latitude)."""
    if not lines_m:
        return []
    points_m = np.vstack(lines_m)
    places = filter(None, (terrain.georeference, imagined_place(terrain)))
    found = (_by_gdal(place, points_m / terrain.spacing_m) for place in places)
    degrees = next((each for each in found if each is not None), _plate_carree(terrain, points_m))
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
    return np.split(degrees, np.cumsum([len(line) for line in lines_m[:-1]]).astype(int))
