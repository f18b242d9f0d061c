"""From a file's coordinates to the size of its cells, and to one spelling of its place on Earth.

The results decide a heightmap's name, so the cosines are series, which give the same bits anywhere.
"""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from generator.arrays import Array, Shape
from generator.georeference import DOUBLES_TAG, TEXT_TAG, Georeference
from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import FOOT_M, SURVEY_FOOT_M, Cells, check_shape
from generator.heightmaps.reading import HeightmapError

GeoKeys = Mapping[int, int | str | tuple[float, ...]]
Transform = tuple[float, ...]  # in GDAL's order

# GeoTIFF's keys, and their values.
MODEL, RASTER_TYPE = 1024, 1025
GEOGRAPHIC_CRS, GEOGRAPHIC_CITATION, SEMI_MAJOR_AXIS = 2048, 2049, 2057
PROJECTED_CRS, PROJECTED_CITATION, LINEAR_UNIT, LINEAR_UNIT_SIZE = 3072, 3073, 3076, 3077
VERTICAL_CRS, VERTICAL_CITATION, VERTICAL_UNIT = 4096, 4097, 4099
PROJECTED, GEOGRAPHIC, USER_DEFINED = 1, 2, 32767
PIXEL_IS_AREA, PIXEL_IS_POINT = 1, 2
METRE, FOOT, SURVEY_FOOT = 9001, 9002, 9003
UNITS_M = {METRE: 1.0, FOOT: FOOT_M, SURVEY_FOOT: SURVEY_FOOT_M, 9036: 1000.0}
WGS_84: GeoKeys = {MODEL: GEOGRAPHIC, GEOGRAPHIC_CRS: 4326}
MERCATORS = {3857, 3785, 3395}

EQUATOR_RADIUS_M, ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014  # of WGS 84
SERIES_TERMS = 20
LARGEST_COORDINATE, SMALLEST_CELL = 1e10, 1e-10
LARGEST_CELL_IN_DEGREES = 0.045  # nothing says the unit: finer than this is too fine for metres


class Placing(NamedTuple):
    cells: Cells
    row_step: int  # −1 where the file's order must be reversed
    column_step: int
    is_in_feet: bool

    def north_up(self, grid: Array) -> Array:
        return grid[:: self.row_step, :: self.column_step]


def place(transform: Transform, keys: GeoKeys, shape: Shape, choices: Choices) -> Placing:
    """Refuses a grid that is too large or too small, either as it is or with square cells."""
    check_shape(shape)
    _, x_across, x_down, _, y_across, y_down = transform
    is_finite = all(abs(number) < LARGEST_COORDINATE for number in transform)
    if not is_finite or abs(x_across * y_down - x_down * y_across) < SMALLEST_CELL * SMALLEST_CELL:
        raise HeightmapError("Its cell size or its coordinates are impossible.")
    if x_down or y_across:
        choices.notes.append("The grid is turned against north. Its top is taken as north.")
    transform, row_step, column_step = _north_up(transform, shape)
    unit_m = _unit_m(transform, keys, shape, choices)
    if unit_m is None and MODEL not in keys:
        keys = {**keys, **WGS_84}
    transform = _rounded(transform, decimals=9 if unit_m is None else 4)

    _, x_across, x_down, y, y_across, y_down = transform
    middle_y = y + shape[1] / 2 * y_across + shape[0] / 2 * y_down
    if unit_m is None:
        east_m, north_m = _degree_m(middle_y, keys)
    elif _is_mercator(keys):
        east_m = north_m = _mercator_scale(middle_y)
        choices.notes.append("The cell size allows for Mercator's stretch at this latitude.")
    else:
        east_m = north_m = unit_m
    cells = Cells(
        _length(x_across * east_m, y_across * north_m),
        _length(x_down * east_m, y_down * north_m),
        _georeference(transform, _canonical(keys, unit_m)),
    )
    check_shape(shape, cells)
    return Placing(cells, row_step, column_step, unit_m in (FOOT_M, SURVEY_FOOT_M))


def unpack_keys(directory: Sequence[int], doubles: Sequence[float], text: str) -> GeoKeys:
    keys: dict[int, int | str | tuple[float, ...]] = {}
    for start in range(4, min(len(directory) - 3, 400), 4):
        key, tag, count, value = map(int, directory[start : start + 4])
        if not all(0 <= number < 2**16 for number in (key, count, value)):
            continue
        if tag == DOUBLES_TAG:
            numbers = tuple(map(float, doubles[value : value + min(count, 16)]))
            if numbers and all(map(math.isfinite, numbers)):
                keys[key] = numbers
        elif tag == TEXT_TAG:
            keys[key] = plain_text(text[value : value + count].rstrip("|"))
        elif key and not tag:
            keys[key] = value
    return keys


def plain_text(text: str) -> str:
    """As TIFF allows it."""
    return re.sub(r"[^ -~]", " ", text[:4000])


def without_vertical_crs(georeference: Georeference) -> Georeference:
    """For heights that are no longer in the unit that it names."""
    keys = unpack_keys(*georeference[1:])
    kept = {key: value for key, value in keys.items() if key < VERTICAL_CRS}
    return _georeference(georeference.transform, kept)


def unit_in_name(name: str) -> float | None:
    """The metres in the unit that the name of a unit or of a coordinate system mentions."""
    name = name.lower().replace("_", " ")
    if re.search(r"\b(ftus|us[ -](survey )?f(oo|ee)?t|f(oo|ee)?t us)\b", name):
        return SURVEY_FOOT_M
    if re.search(r"\bf(oo|ee)?t\b", name):
        return FOOT_M
    return 1.0 if re.search(r"^m$|\bmet(re|er)s?\b", name) else None


def _north_up(transform: Transform, shape: Shape) -> tuple[Transform, int, int]:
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
    """To well under a millimetre, so that a flip or another program's arithmetic leaves no mark."""
    return tuple(
        (float(f"{number:.11e}") if index % 3 else round(number, decimals)) + 0.0
        for index, number in enumerate(transform)
    )


def _unit_m(transform: Transform, keys: GeoKeys, shape: Shape, choices: Choices) -> float | None:
    """The length of one unit of the coordinates, or None for degrees."""
    if keys.get(MODEL) == GEOGRAPHIC:
        return None
    if isinstance(code := keys.get(LINEAR_UNIT), int) and code in UNITS_M:
        return UNITS_M[code]
    if isinstance(size := keys.get(LINEAR_UNIT_SIZE), tuple) and 0.001 <= size[0] <= 10_000:
        return size[0]
    # GeoTIFF 1.1 leaves the unit to the EPSG register, but the system's name tells if it is feet.
    names = (text for key, text in keys.items() if isinstance(text, str) and key < VERTICAL_CRS)
    if named_m := unit_in_name(" ".join(name.partition(" + ")[0] for name in names)):
        return named_m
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


def _is_mercator(keys: GeoKeys) -> bool:
    names = " ".join(text for text in keys.values() if isinstance(text, str))
    is_named = re.search(r"(Pseudo|Web)[ _-]Mercator", names)
    return keys.get(PROJECTED_CRS) in MERCATORS or bool(is_named)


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
    axis = keys.get(SEMI_MAJOR_AXIS)  # another planet has its own
    radius_m = axis[0] if isinstance(axis, tuple) and 1e3 < axis[0] < 1e8 else EQUATOR_RADIUS_M
    radian = math.pi / 180
    latitude = latitude_deg * radian
    cosine = _even_series(-latitude * latitude)
    w_squared = 1 - ECCENTRICITY_SQUARED * (1 - cosine * cosine)
    normal_m = radius_m / math.sqrt(w_squared)
    return normal_m * cosine * radian, normal_m * (1 - ECCENTRICITY_SQUARED) / w_squared * radian


def _mercator_scale(northing_m: float) -> float:
    """The cosine of the latitude, which is 1 / cosh(y / R)."""
    angle = northing_m / EQUATOR_RADIUS_M
    return 1 / _even_series(angle * angle)


def _length(east: float, north: float) -> float:
    return math.sqrt(east * east + north * north) if east and north else abs(east + north)


def _canonical(keys: GeoKeys, unit_m: float | None) -> GeoKeys:
    """An EPSG code says it all, and programs differ in what they repeat beside it."""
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
