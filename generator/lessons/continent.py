"""`continent`, from its plates down to one valley."""

import numpy as np
from PIL import Image

from generator.arrays import Grid
from generator.lessons.lesson import Lesson, Plate, Step
from generator.lessons.plates import SIDE, finished, signed
from generator.methods.continent.crust import crust_of
from generator.methods.continent.region import region_of
from generator.numerics.resampling import resample
from generator.pipeline import generate
from generator.recipe.recipe import Recipe

RECIPE = Recipe("continent", "5")
WINDOWS_KM = (300, 30, 3)
MIDDLE_KM = (2089, 1835)  # in its highest range
HOT_C, WET_MM, USUAL_MM = 30, 1400, 700


def _summits() -> Image.Image:
    crust = crust_of(region := region_of(RECIPE))
    heights_m = crust.mountains_m + crust.hills_m + crust.tables_m + 300
    heights_m = np.where(crust.inland_m > 0, heights_m, -2500)[region.land_on(region.patches[-1])]
    return signed(resample(heights_m, (SIDE, SIDE)), 6000)


def _on_land(grid: Grid | None, heights_m: Grid, middle: float, reach: float) -> Image.Image:
    assert grid is not None
    return signed(np.where(heights_m > 0, grid - middle, 0), reach)


def _heat() -> Image.Image:
    terrain = generate(RECIPE.replace(size=SIDE))
    return _on_land(terrain.temperature_c, terrain.heights_m, 5, HOT_C)


def _rain() -> Image.Image:
    terrain = generate(RECIPE.replace(size=SIDE))
    return _on_land(terrain.rainfall_mm, terrain.heights_m, USUAL_MM, -WET_MM)


def _window(width_km: float) -> Plate:
    east_km, south_km = (km - width_km / 2 for km in MIDDLE_KM)
    place = {"closeup": width_km, "closeup_east": east_km, "closeup_south": south_km}
    return finished(f"{width_km:,} km across", RECIPE, **place)


SUMMITS = Plate("What the plates raise", _summits)
RAIN = Plate("Rain: blue is wet, and rust is dry", _rain)
WHOLE = finished("3,000 km across", RECIPE)

LESSON = Lesson(
    "Plates raise ranges, winds bring rain, and every zoom adds one more order of streams.",
    RECIPE,
    [
        Step(
            "Let plates meet",
            "The land is cut into a few plates that drift. Where two close, a range rises with a "
            "plateau behind it, or an arc of volcanic islands. Where two part, a rift opens. The "
            "edges of older plates are left as worn uplands.",
            [SUMMITS, finished("Other plates, from another seed", RECIPE, seed="6")],
            settings=("outline", "extent"),
        ),
        Step(
            "Follow the winds",
            "Heat falls with latitude and height. Air takes up water over the sea, rains as it "
            "climbs, and is dry behind a range. Each belt of latitude has its own winds in summer "
            "and in winter, so the wet side of a range is the west in one place and the east in "
            "another.",
            [Plate("Heat: rust is warm", _heat), RAIN],
            settings=("latitude_north", "latitude_south"),
        ),
        Step(
            "Gather the rain into rivers",
            "Rivers take the slope at which they cut as fast as the rock rises, and carry the rain "
            "that fell. The climate then decides what grows, and where there are glaciers, "
            "canyons, dunes and salt lakes. The same plates give other lands at other latitudes.",
            [
                finished("From 72° to 40° north", RECIPE, latitude_north=72, latitude_south=40),
                WHOLE,
                finished("Across the equator", RECIPE, latitude_north=25, latitude_south=-20),
            ],
            settings=("latitude_north",),
        ),
        Step(
            "Go closer",
            "Each finer grid keeps the rivers of the one above, gives them more bends, and grows "
            "smaller streams between them. That needs only a small neighbourhood, so any window "
            "is grown alone, and still fits its neighbours exactly.",
            [_window(width_km) for width_km in WINDOWS_KM],
            settings=("closeup",),
        ),
    ],
    cover=(SUMMITS, RAIN, WHOLE),
)
