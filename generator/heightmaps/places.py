"""From a file's coordinates to the size of its cells, and to one spelling of its place on Earth.

The results decide a heightmap's name, so the cosines are series, which give the same bits anywhere.
"""

import math
import re

import numpy as np
from rasterio.crs import CRS

from generator.arrays import Array, Shape
from generator.coordinate_systems import ESRI_TEXT, GeoKeys, degrees_of, plain_text, unpacked
from generator.georeference import DOUBLES_TAG, IMAGINED_EPSG, TEXT_TAG, Georeference
from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import FOOT_M, SURVEY_FOOT_M, Cells, check_shape
from generator.heightmaps.reading import HeightmapError

Transform = tuple[float, ...]  # in GDAL's order

# GeoTIFF's keys, and their values.
MODEL, RASTER_TYPE = 1024, 1025
GEOGRAPHIC_CRS, GEOGRAPHIC_CITATION, SEMI_MAJOR_AXIS = 2048, 2049, 2057
PROJECTED_CRS, PROJECTED_CITATION, LINEAR_UNIT = 3072, 3073, 3076
VERTICAL_CRS, VERTICAL_CITATION = 4096, 4097
PROJECTED, GEOGRAPHIC, USER_DEFINED = 1, 2, 32767
PIXEL_IS_AREA = 1
METRE, FOOT, SURVEY_FOOT = 9001, 9002, 9003
UNITS_M = {METRE: 1.0, FOOT: FOOT_M, SURVEY_FOOT: SURVEY_FOOT_M, 9036: 1000.0}
WGS_84: GeoKeys = {MODEL: GEOGRAPHIC, GEOGRAPHIC_CRS: 4326}
MERCATORS = {3857, 3785, 3395}

EQUATOR_RADIUS_M, ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014  # of WGS 84
SERIES_TERMS = 20
IMAGINED_SEA_M = 600_000  # north of the equator, the Gulf of Guinea ends here
LARGEST_COORDINATE, SMALLEST_CELL = 1e10, 1e-10
LARGEST_CELL_IN_DEGREES = 0.045  # nothing says the unit: finer than this is too fine for metres
TRUE_ENOUGH = 0.015  # a projection's mean stretch


def place(
    transform: Transform, crs: CRS | None, keys: GeoKeys, shape: Shape, choices: Choices
) -> Cells:
    """A grid's cells on the ground. It is refused if square ones would break the limits."""
    _, x_across, x_down, _, y_across, y_down = transform
    is_finite = all(abs(number) < LARGEST_COORDINATE for number in transform)
    if not is_finite or abs(x_across * y_down - x_down * y_across) < SMALLEST_CELL * SMALLEST_CELL:
        raise HeightmapError("Its cell size or its coordinates are impossible.")
    if x_down or y_across:
        choices.notes.append("The grid is turned against north. Its top is taken as north.")
    transform = north_up(transform, shape)[0]
    unit_m = _unit_m(transform, crs, keys, shape, choices)
    if unit_m is None and MODEL not in keys:
        crs, keys = CRS.from_epsg(4326), {**keys, **WGS_84}
    transform = _rounded(transform, decimals=9 if unit_m is None else 4)

    x, x_across, x_down, y, y_across, y_down = transform
    x += shape[1] / 2 * x_across + shape[0] / 2 * x_down
    y = y + shape[1] / 2 * y_across + shape[0] / 2 * y_down
    degrees = degrees_of(
        crs, np.array([x, x + 1 * bool(unit_m), x]), np.array([y, y, y + bool(unit_m)])
    )
    if unit_m is None:
        east_m, north_m = _degree_m(y, keys)
    elif keys.get(PROJECTED_CRS) in MERCATORS:
        east_m = north_m = _mercator_scale(y)
    else:
        east_m, north_m = _true_lengths_m(degrees, unit_m, keys)
    if unit_m and (east_m, north_m) != (unit_m, unit_m):
        choices.notes.append("The cell size allows for the projection's stretch at this place.")
    is_on_earth = degrees is not None and abs(_radius_m(keys) / EQUATOR_RADIUS_M - 1) < 0.01
    cells = Cells(
        _length(x_across * east_m, y_across * north_m),
        _length(x_down * east_m, y_down * north_m),
        _georeference(transform, _canonical(keys, unit_m)),
        tuple(degrees[0].tolist()) if degrees is not None and is_on_earth else None,
        unit_m in (FOOT_M, SURVEY_FOOT_M),
    )
    check_shape(shape, cells)
    return cells


def without_vertical_crs(georeference: Georeference) -> Georeference:
    """The place less its vertical system, for heights that are no longer in that one's unit."""
    kept = {key: value for key, value in unpacked(georeference).items() if key < VERTICAL_CRS}
    return _georeference(georeference.transform, kept)


def is_imagined(georeference: Georeference) -> bool:
    """Whether a grid lies where Skerry puts land that has no place."""
    is_at_sea = georeference.transform[3] < IMAGINED_SEA_M
    return is_at_sea and unpacked(georeference).get(PROJECTED_CRS) == IMAGINED_EPSG


def spelt_as_esri(projection: bytes, crs: CRS | None) -> GeoKeys:
    """The keys by which an ASCII grid's .prj is named. GDAL and ArcGIS read the text back."""
    text = plain_text(projection.decode("latin-1")).strip()
    if re.match(r'GEOGCS\["(GCS_)?WGS[ _](19)?84"', text):
        return WGS_84
    if (
        re.match(r'PROJCS\["WGS[ _](19)?84[ _/]+UTM', text, re.I)
        and crs
        and (code := crs.to_epsg())
    ):
        return {PROJECTED_CRS: code}
    if text.startswith("GEOGCS"):
        return {MODEL: GEOGRAPHIC, GEOGRAPHIC_CITATION: ESRI_TEXT + text}
    is_projected = text.startswith("PROJCS")
    return {MODEL: USER_DEFINED, PROJECTED_CITATION: ESRI_TEXT + text} if is_projected else {}


def north_up(transform: Transform, shape: Shape) -> tuple[Transform, int, int]:
    """The transform with north up, and the steps through rows and columns: −1 to reverse them."""
    x, x_across, x_down, y, y_across, y_down = transform
    rows, columns = shape
    row_step = column_step = 1
    if x_across < 0:
        x, y = x + columns * x_across, y + columns * y_across
        x_across, y_across, column_step = -x_across, -y_across, -1
    if x_across * y_down - x_down * y_across > 0:  # a mirror image
        x, y = x + rows * x_down, y + rows * y_down
        x_down, y_down, row_step = -x_down, -y_down, -1
    return (x, x_across, x_down, y, y_across, y_down), row_step, column_step


def _rounded(transform: Transform, decimals: int) -> Transform:
    """The transform to well under a millimetre, so that no program's arithmetic leaves a mark."""
    return tuple(
        (float(f"{number:.11e}") if index % 3 else round(number, decimals)) + 0.0
        for index, number in enumerate(transform)
    )


def _unit_m(
    transform: Transform, crs: CRS | None, keys: GeoKeys, shape: Shape, choices: Choices
) -> float | None:
    """The length of one unit of the coordinates, or None for degrees."""
    if (crs and crs.is_geographic) or keys.get(MODEL) == GEOGRAPHIC:
        return None
    if crs and crs.is_projected:
        unit_m = crs.linear_units_factor[1]
        return next((known for known in UNITS_M.values() if abs(known - unit_m) < 1e-9), unit_m)
    if isinstance(code := keys.get(LINEAR_UNIT), int) and code in UNITS_M:
        return UNITS_M[code]
    if MODEL in keys:
        unit = choices.ask_among("cell_unit", "metres", "metres", "feet")
    else:
        unit = choices.ask("cell_unit", "degrees" if _suits_degrees(transform, shape) else "metres")
    return {"metres": 1.0, "feet": FOOT_M}.get(unit)


def _suits_degrees(transform: Transform, shape: Shape) -> bool:
    west, across, _, north, _, down = transform
    east, south = west + shape[1] * across, north + shape[0] * down
    fits = west >= -181 and east <= 361 and south >= -91 and north <= 91
    return fits and (across < LARGEST_CELL_IN_DEGREES or (west <= -179 and east >= 179))


def _true_lengths_m(degrees: Array | None, unit_m: float, keys: GeoKeys) -> tuple[float, float]:
    """The ground lengths of a unit east and north. `degrees` are of a point and of those steps."""
    if degrees is None or abs(degrees[0, 1]) > 89.9:
        return unit_m, unit_m
    steps = ((degrees[1:] - degrees[0] + 180) % 360 - 180) * _degree_m(degrees[0, 1], keys)
    # Rounded, because PROJ's last digits may differ between machines.
    east, north = (round(_length(*step) / unit_m, 4) for step in steps.tolist())
    if not min(east, north) or abs(math.sqrt(east * north) - 1) < TRUE_ENOUGH:
        return unit_m, unit_m
    return east * unit_m, (east if abs(east / north - 1) < TRUE_ENOUGH else north) * unit_m


def _radius_m(keys: GeoKeys) -> float:
    axis = keys.get(SEMI_MAJOR_AXIS)  # another planet has its own
    return axis[0] if isinstance(axis, tuple) and 1e3 < axis[0] < 1e8 else EQUATOR_RADIUS_M


def _even_series(square: float) -> float:
    """Taylor's series for cosh x, given x². Given −x², it is cos x."""
    total = 1.0
    for n in range(2 * SERIES_TERMS, 0, -2):
        total = 1 + total * square / (n * (n - 1))
    return total


def _degree_m(latitude_deg: float, keys: GeoKeys) -> tuple[float, float]:
    """The lengths of a degree of longitude and of latitude, from the radii of curvature."""
    if abs(latitude_deg) >= 90:
        raise HeightmapError("Its coordinates are taken as degrees, but they lie beyond the pole.")
    radian = math.pi / 180
    latitude = latitude_deg * radian
    cosine = _even_series(-latitude * latitude)
    w_squared = 1 - ECCENTRICITY_SQUARED * (1 - cosine * cosine)
    normal_m = _radius_m(keys) / math.sqrt(w_squared)
    return normal_m * cosine * radian, normal_m * (1 - ECCENTRICITY_SQUARED) / w_squared * radian


def _mercator_scale(northing_m: float) -> float:
    """The cosine of the latitude, which is 1 / cosh(y / R)."""
    angle = northing_m / EQUATOR_RADIUS_M
    return 1 / _even_series(angle * angle)


def _length(east: float, north: float) -> float:
    return math.sqrt(east * east + north * north) if east and north else abs(east + north)


def _canonical(keys: GeoKeys, unit_m: float | None) -> GeoKeys:
    """The keys less what an EPSG code implies, since programs differ in what they repeat."""
    crs_key = GEOGRAPHIC_CRS if unit_m is None else PROJECTED_CRS
    code = keys.get(crs_key)
    kept = dict(keys)
    if isinstance(code, int) and 0 < code < USER_DEFINED:
        kept = {key: keys[key] for key in keys if key >= VERTICAL_CRS and key != VERTICAL_CITATION}
        kept |= {MODEL: GEOGRAPHIC if unit_m is None else PROJECTED, crs_key: code}
    for unit, metres in UNITS_M.items():
        if metres == unit_m:
            kept[LINEAR_UNIT] = unit
    return {**kept, RASTER_TYPE: PIXEL_IS_AREA}


def _georeference(transform: Transform, keys: GeoKeys) -> Georeference:
    # GDAL reports a vertical system only in files of revision 1.1.
    directory, doubles, text = [1, 1, int(VERTICAL_CRS in keys), len(keys)], list[float](), ""
    for key, value in sorted(keys.items()):
        if isinstance(value, tuple):
            directory += [key, DOUBLES_TAG, len(value), len(doubles)]
            doubles += value
        elif isinstance(value, str):
            directory += [key, TEXT_TAG, len(value) + 1, len(text)]
            text += f"{value}|"
        else:
            directory += [key, 0, 1, value]
    if max(directory) >= 2**16:
        raise HeightmapError("The description of its coordinate system is too long.")
    return Georeference(transform, tuple(directory), tuple(doubles), text)
