"""A camera that shows one of a land's places: clear sight of it, with something fine behind."""

import math
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.land.land import Land
from generator.numerics.patches import Patch
from generator.pictures.scene.camera import FRAME_MM
from generator.places.boxes import corners_of, widened
from generator.places.building import ground_of, settlement_of
from generator.places.gazetteer import gazetteer_of, has_own_places, own_places, place_with_id
from generator.places.place import Place
from generator.places.realms import box_of, realms_in
from generator.places.townscape.shire import seat_of
from generator.recipe.closeups import land_size_m
from generator.recipe.draft import Draft
from generator.recipe.look_settings import PLACING
from generator.recipe.place_edits import SETTLEMENTS, place_changes
from generator.recipe.recipe import Recipe
from generator.work import working

LENSES_MM = (24, 70)
LEAST_EYE_M, TREES_M, ROOFS_M = 30.0, 22.0, 6.0
LIFTS = np.array([1.0, 1.5, 2.3])  # of the usual height of the eye over its subject
BEARINGS_DEG, SIGHT_STEPS = np.arange(0, 360, 10), np.linspace(0.04, 0.94, 28)
TARGETS = np.array([0, 0.6, -0.6, 0.6j, -0.6j])  # in radii: beyond, before and beside the middle
FAN_DEG, BEYOND = np.linspace(-20, 20, 5), np.geomspace(0.15, 14, 20)  # the latter in distances
SURVEY_CELLS, BACKDROP_M, WIDEST_WATER_M = 80, 11_000, 1500
WIDE_M = 200_000
CHIEF_TOWNS = 4
PLANS_M = {"city": 1400, "town": 900, "village": 600, "hamlet": 500}
INTO_THE_SUN_DEG = 255  # on the usual afternoon
SHADING_DEG, HIGH_SUN_HOUR = 15, 13.5  # under a higher skyline, that sun would not reach the place


class NoSuchPlaceError(LookupError):
    pass


class Framing(NamedTuple):
    radius_m: float  # of what is to fill the picture
    distances_m: tuple[float, ...]
    down_deg: float  # how steeply it is looked down on. A summit is looked up at.


FRAMINGS = {
    "city": Framing(340, (680, 780, 880), 11),
    "town": Framing(210, (450, 540, 640), 11),
    "village": Framing(130, (300, 370, 450), 10),
    "hamlet": Framing(85, (255, 300), 9),
    "site": Framing(200, (350, 500, 700), 9),
    "stream": Framing(120, (200, 280), 18),
    "river": Framing(300, (450, 650, 900), 15),
    "pass": Framing(600, (900, 1300, 1800), 5),
    "peak": Framing(1700, (2200, 3200, 4600), -9),
    "range": Framing(3500, (4500, 6000, 8000), -4),
    "region": Framing(2500, (3500, 5000), 8),
}


class Relief:
    """The ground round a position, on a grid that is just fine enough for its width."""

    def __init__(self, land: Land, middle: complex, reach_m: float) -> None:
        spacing_m = 2.0 ** math.ceil(math.log2(reach_m / SURVEY_CELLS))
        box_m = widened(np.array([middle.real, middle.imag]), reach_m).clip(0, land.size_m)
        self.patch = Patch.round(corners_of(box_m, 1), spacing_m, 1)
        ground = land.ground_at(self.patch.points)
        self.surface_m = ground.surface_m
        self.wet = ground.is_wet.astype(np.float32)
        self.canopy_m = self.surface_m + TREES_M * ground.cover.forest * (1 - self.wet)
        self.rivers = ground.rivers.chosen(ground.rivers.near(self.patch.points, 0))
        self.spots = np.add.outer(1j * self.patch.points.south_m, self.patch.points.east_m)

    def at(self, grid: Array, spots: Array) -> Array:
        points_m = np.column_stack([spots.real.ravel(), spots.imag.ravel()])
        return self.patch.between(grid, points_m).reshape(spots.shape)


def _place(recipe: Recipe, place_id: str, near_m: Array | None) -> Place:
    place_id = place_id.replace("realm-", "town-")  # a realm is shown by its capital
    if has_own_places(recipe):
        found = next((place for place in own_places(recipe).places if place.id == place_id), None)
    elif place_id.startswith("stream-") and near_m is not None:
        found = Place(place_id, "stream", near_m[None])
    else:
        found = place_with_id(recipe, place_id)
    if not found:
        raise NoSuchPlaceError(f"This land has no place with the id {place_id!r}.")
    return found


def _shore_near(land: Land, middle: complex, reach_m: float) -> complex:
    """Open water shows nothing, so a sea or a great lake is seen at its nearest shore."""
    while reach_m > WIDEST_WATER_M / 2:
        relief = Relief(land, middle, reach_m)
        if len(dry := relief.spots[relief.wet == 0]):
            middle = complex(dry[np.abs(dry - middle).argmin()])
        reach_m = 4 * relief.patch.spacing_m
    return middle


def _subject(
    recipe: Recipe, land: Land, place: Place, near_m: Array | None
) -> tuple[complex, Framing]:
    line = place.line @ (1, 1j)
    nearest = len(line) // 2 if near_m is None else np.abs(line - near_m @ (1, 1j)).argmin()
    middle = complex(line[nearest])
    if place.kind in SETTLEMENTS and len(houses := settlement_of(recipe, seat_of(place)).buildings):
        middle = complex(np.median(houses["east_m"]), np.median(houses["south_m"]))
    elif place.kind in ("river", "stream"):  # the map's line is only near the water
        rivers = Relief(land, middle, max(300, max(land.size_m) / 200 * (len(line) > 1))).rivers
        if len(spots := rivers.east_m[0] + 1j * rivers.south_m[0]):
            is_chief = rivers.area_km2 >= 0.5 * rivers.area_km2.max() * (place.kind == "river")
            middle = complex(spots[is_chief][np.abs(spots[is_chief] - middle).argmin()])
    elif place.kind == "peak" and max(land.size_m) > WIDE_M:  # its map has it only roughly
        relief = Relief(land, middle, FRAMINGS["peak"].radius_m)
        middle = complex(relief.spots.flat[relief.surface_m.argmax()])
    if framing := FRAMINGS.get(place.kind):
        shrunk = min(max(land.size_m) / 2.5 / max(framing.distances_m), 1)  # on a small land
        distances_m = tuple(shrunk * each for each in framing.distances_m)
        return middle, Framing(shrunk * framing.radius_m, distances_m, framing.down_deg)
    radius_m = min(max(1.3 * place.breadth, 150), 1.5 * WIDEST_WATER_M)
    if place.kind == "sea" or (place.kind != "island" and place.breadth > WIDEST_WATER_M):
        middle = _shore_near(land, middle, max(2 * place.breadth, max(land.size_m) / 4))
        radius_m = WIDEST_WATER_M
    return middle, Framing(radius_m, (1.4 * radius_m, 1.9 * radius_m, 2.5 * radius_m), 7)


def _is_hemmed_in(far: Relief, middle: complex) -> bool:
    rises_m = far.surface_m - far.at(far.surface_m, np.array(middle))
    slopes = rises_m / np.maximum(np.abs(far.spots - middle), 2 * far.patch.spacing_m)
    return bool(slopes.max() > math.tan(math.radians(SHADING_DEG)))


def _camera(
    land: Land, far: Relief, middle: complex, framing: Framing, height_share: float
) -> dict[str, float]:
    """The best of cameras all round a subject, at several distances and heights."""
    reach_m, is_summit = 1.05 * max(framing.distances_m), framing.down_deg < 0
    near = Relief(land, middle, reach_m)
    grids = np.meshgrid(BEARINGS_DEG, framing.distances_m, LIFTS)
    bearing_deg, away_m, lift = (grid.ravel() for grid in grids)
    ahead = -1j * np.exp(1j * np.radians(bearing_deg))
    stands, level_m = middle - away_m * ahead, float(near.at(near.surface_m, np.array(middle)))
    stands = stands.real.clip(0, land.size_m[0]) + 1j * stands.imag.clip(0, land.size_m[1])
    is_off = np.abs(middle - away_m * ahead - stands) > 1
    usual_m = level_m + away_m * math.tan(math.radians(framing.down_deg))
    ground_m = near.at(near.surface_m, stands)
    eyes_m = np.maximum(usual_m + (lift - 1) * 0.12 * away_m, ground_m + LEAST_EYE_M * lift)

    targets = middle + framing.radius_m * (0.3 if is_summit else 1) * np.outer(ahead, TARGETS)
    rays = stands[:, None, None] + (targets - stands[:, None])[..., None] * SIGHT_STEPS
    rises_m = near.at(near.surface_m, targets) + ROOFS_M - eyes_m[:, None]
    is_cleared = np.abs(rays - middle) < framing.radius_m  # or its own trees would hide it
    tops_m = np.where(is_cleared, near.at(near.surface_m, rays), near.at(near.canopy_m, rays))
    is_seen = (tops_m < eyes_m[:, None, None] + rises_m[..., None] * SIGHT_STEPS).all(axis=2)

    behind_m = away_m[:, None, None] * (1 + BEYOND)
    fan = (
        stands[:, None, None]
        + np.outer(ahead, np.exp(1j * np.radians(FAN_DEG)))[..., None] * behind_m
    )
    is_known = np.abs(fan - middle) < BACKDROP_M
    slopes = np.where(is_known, (far.at(far.surface_m, fan) - eyes_m[:, None, None]) / behind_m, -1)
    is_open = (slopes >= np.maximum.accumulate(slopes, axis=2)) & is_known
    water = (far.at(far.wet, fan) * is_open)[..., :14].mean(axis=(1, 2))
    skyline_deg = np.degrees(np.arctan(slopes.max(axis=2))).clip(0)
    down_deg = np.degrees(np.arctan2(eyes_m - level_m, away_m))
    lens_mm = (FRAME_MM / 2 * away_m / (1.25 * framing.radius_m)).clip(*LENSES_MM)
    half_deg = np.degrees(np.arctan(FRAME_MM / 2 * min(height_share, 1) / lens_mm))
    span_deg = skyline_deg.max(axis=1) + down_deg

    scores = 6 * is_seen[:, 0] + 4 * is_seen.mean(axis=1) - 99 * is_off - 0.5 * (lift - 1)
    scores += 2.5 * np.minimum(water, 0.4) + 0.6 * near.at(near.wet, (stands + middle) / 2)
    scores -= 0.5 * np.cos(np.radians(bearing_deg - INTO_THE_SUN_DEG)).clip(0)
    if is_summit:  # it should stand against the sky, over a view that is not all hillside
        scores -= 0.3 * span_deg.clip(-3) + 0.12 * np.abs(down_deg - framing.down_deg)
        tilts_deg = down_deg + 0.4 * half_deg
    else:
        scores += 0.22 * np.minimum(skyline_deg.mean(axis=1), 7) + 0.2 * is_open.mean(axis=(1, 2))
        scores -= 0.25 * (span_deg - 1.15 * half_deg).clip(0) + 0.1 * (down_deg - framing.down_deg)
        tilts_deg = down_deg - (span_deg - 0.72 * half_deg).clip(0.2 * half_deg, 0.5 * half_deg)
    k = int(scores.argmax())
    return {
        "stand_east": round(float(stands[k].real) / 1000, 3),
        "stand_south": round(float(stands[k].imag) / 1000, 3),
        "eye_height": round(float(eyes_m[k] - ground_m[k])),
        "direction": int(bearing_deg[k]),
        "tilt": round(float(tilts_deg[k].clip(-60, 90)), 1),
        "lens": round(float(lens_mm[k])),
    }


def chief_places(recipe: Recipe) -> dict[str, Any]:
    """How many towns and realms the recipe's ground has, and the few places most worth seeing."""
    places = gazetteer_of(recipe, is_to_draw=True).places
    towns = [place for place in places if place.kind in SETTLEMENTS]
    named = {change.name for change in place_changes(recipe.settings)}
    towns.sort(key=lambda town: (town.name not in named, SETTLEMENTS.index(town.kind)))
    peaks = [place for place in places if place.kind == "peak"]
    return {
        "towns": len(towns),
        "realms": len(realms_in(recipe, box_of(recipe)).realms),
        "chief": [{"id": p.id, "name": p.name} for p in towns[:CHIEF_TOWNS] + peaks[:1] if p.name],
    }


def plan_round(map: Recipe, place_id: str) -> Recipe:
    """The close-up of a map that shows one settlement."""
    place = _place(map, place_id, None)
    if place.kind not in PLANS_M:
        raise NoSuchPlaceError(f"{place_id!r} has no plan.")
    if "closeup" not in map.settings:
        return map
    land_m = np.array(land_size_m(map.settings))
    width_m = min(PLANS_M[place.kind], int(land_m.min()) - 1)
    east, south = ((place.line[0] - width_m / 2).clip(0, land_m - width_m) // 1 / 1000).tolist()
    window = {"closeup": width_m / 1000, "closeup_east": east, "closeup_south": south}
    return map.replace(size=None, place_rules=None, **window)


def sight_of(recipe: Recipe, place_id: str, near_m: tuple[float, float] | None = None) -> Recipe:
    """The scene that shows a place. `near_m` says which part of a river, a stream or a range.

    It raises a NoSuchPlaceError if the land has no such place.
    """
    near = None if near_m is None else np.array(near_m, float)
    draft = Draft.of(recipe)
    if recipe.is_closeup and not has_own_places(recipe):  # the camera may stand outside the window
        draft = Draft.of(recipe.whole_land.replace(size=None))
    draft = draft.replace(view="scene", framing="vista", shot=None, **dict.fromkeys(PLACING))
    with working():
        land = ground_of(recipe)
        middle, framing = _subject(recipe, land, _place(recipe, place_id, near), near)
        far = Relief(land, middle, BACKDROP_M)
        camera = _camera(land, far, middle, framing, draft.recipe.height_share)
    if "hour" not in draft.recipe.changed and _is_hemmed_in(far, middle):
        camera["hour"] = HIGH_SUN_HOUR
    return draft.replace(**camera).recipe
