import itertools
import json

import numpy as np
import pytest
import shapely
from scipy.ndimage import map_coordinates, uniform_filter
from shapely.geometry import shape

from generator import Recipe, generate
from generator.exports.source import Source
from generator.places.founding import division_of, settled_land, survey_for
from generator.places.gazetteer import gazetteer_of, places_in
from generator.places.realms import box_of, claims_in, realms_in
from generator.recipe.errors import RecipeError
from tests.support.lands import saved
from tests.support.maps import KINDS

LAND = Recipe("earthlike", "vale", extent=60, size=129, towns=9, realms=4)
CONTINENT = Recipe("continent", "4", size=129, realms=7)


def realms_of(recipe):
    return {realm.id: realm for realm in realms_in(recipe, box_of(recipe)).realms}


def towns_of(recipe):
    return {p.id: p for p in places_in(recipe, is_to_draw=True).places if p.id[:5] == "town-"}


def square_round(position_m, side_m):
    return (
        (position_m + side_m / 2 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])) / 1000
    ).tolist()


def longest(recipe, is_river):
    stretches = division_of(settled_land(recipe), recipe.realms, frozenset()).stretches
    chosen = (s.line_m for s in stretches if (s.stem >= 0 if is_river else s.stem == -1))
    return max(chosen, key=len)


def window_round(recipe, position_m, km):
    east, south = np.round(position_m / 1000 - km / 2).tolist()
    return recipe.replace(closeup=km, closeup_east=east, closeup_south=south)


@pytest.mark.parametrize("kind", [*(kind for kind in KINDS if kind != "window"), "continent"])
@pytest.mark.sweep
def test_realms_share_out_the_land_and_each_holds_its_capital(kind):
    recipe = CONTINENT if kind == "continent" else KINDS[kind]().replace(realms=4)
    realms, towns, survey = realms_of(recipe), towns_of(recipe), survey_for(recipe)
    assert list(realms) == [f"realm-{n + 1}" for n in range(recipe.realms)]
    assert len({realm.name for realm in realms.values()}) == recipe.realms
    assert len({realm.style for realm in realms.values()}) >= 4
    for realm in realms.values():
        assert realm.ground.is_valid and towns[realm.capital].kind == "city"
        assert realm.ground.contains(shapely.Point(towns[realm.capital].line[0]))
    grounds = [realm.ground for realm in realms.values()]
    assert all((a & b).area < 1e-6 * a.area for a, b in itertools.combinations(grounds, 2))
    dry_m2 = (~survey.is_sea).mean() * np.prod(survey.terrain.land.size_m, dtype=float)
    assert sum(ground.area for ground in grounds) == pytest.approx(dry_m2, rel=0.04)


def test_one_realm_has_the_whole_land_and_no_border():
    found = realms_in(LAND.replace(realms=1), box_of(LAND))
    assert len(found.realms) == 1 and not found.borders


def test_towns_and_edits_move_no_border():
    middle_m = longest(LAND, False).mean(axis=0)
    lake = {"tool": "lake", "points": square_round(middle_m, 3000)}
    moved = [{"id": "town-1", "position": [30, 30]}]
    for other in LAND.replace(towns=0), LAND.replace(edits=[lake]), LAND.replace(places=moved):
        assert realms_of(other) == realms_of(LAND)


def test_a_new_realm_takes_its_own_ground_and_leaves_the_rest():
    more = CONTINENT.replace(realms=8, towns=12)
    before, after = realms_of(fewer := CONTINENT.replace(towns=12)), realms_of(more)
    new = after["realm-8"].ground
    for id, realm in before.items():
        assert after[id].name == realm.name
        assert ((realm.ground - new) ^ after[id].ground).area < 0.01 * realm.ground.area
    for old, town in zip(towns_of(fewer).values(), towns_of(more).values(), strict=True):
        assert (old.line == town.line).all()
        assert old.name == town.name or new.contains(shapely.Point(town.line[0]))


def test_places_are_named_in_the_style_of_their_realm():
    land = LAND.replace(landform="lowlands", extent=40)
    realms, plain = realms_of(land), land.replace(realms=0)
    box_m = np.array([(5_000, 5_000), (35_000, 35_000)])
    names = {
        realm.style: {
            p.id: p.name for p in places_in(plain.replace(name_style=realm.style), box_m).places
        }
        for realm in realms.values()
    }
    seen = set()
    for place in places_in(land, box_m).places:
        for realm in realms.values():
            if place.id[:6] in ("hamlet", "villag") and realm.ground.contains(
                shapely.Point(place.line[0])
            ):
                assert place.name == names[realm.style][place.id]
                seen.add(realm.style)
    assert len(seen) > 1


def test_borders_lie_on_rivers_and_high_ground():
    survey = survey_for(CONTINENT)
    stretches = division_of(settled_land(CONTINENT), 7, frozenset()).stretches
    rivers_m, overland_m = (
        sum(shapely.LineString(s.line_m).length for s in stretches if is_kind(s.stem))
        for is_kind in (lambda stem: stem >= 0, lambda stem: stem == -1)
    )
    assert rivers_m > 0.15 * (rivers_m + overland_m)
    cells = np.vstack([s.line_m for s in stretches if s.stem == -1]) / survey.terrain.spacing_m
    rise_m = survey.surface_m - uniform_filter(survey.surface_m, 9)
    assert (map_coordinates(rise_m, cells.T[::-1], order=1) > 0).mean() > 0.75


def test_a_close_border_follows_the_bends_of_its_river():
    line_m = longest(CONTINENT, True)
    window = window_round(CONTINENT, line_m[len(line_m) // 2], 10)
    terrain = generate(window.replace(size=513))
    rivers = shapely.MultiLineString(
        [terrain.origin_m + terrain.spacing_m * river.curve[:, ::-1] for river in terrain.rivers]
    )
    border = shapely.points(np.vstack(realms_in(window, box_of(window)).borders))
    assert len(border) > 20 and np.quantile(shapely.distance(border, rivers), 0.9) < 30


@pytest.mark.parametrize("is_river", [True, False])
def test_overlapping_windows_have_the_same_border(is_river):
    line_m = longest(CONTINENT, is_river)
    middle_m = line_m[len(line_m) // 2]
    one, other = (window_round(CONTINENT, middle_m + shift_m, 60) for shift_m in (-9000, 9000))
    shared = shapely.box(*box_of(one)) & shapely.box(*box_of(other))
    first, second = (claims_in(window, box_of(window)) for window in (one, other))
    assert sum(claim.intersects(shared) for claim in first.values()) > 1
    assert all(((first[n] ^ second[n]) & shared).area < 1e-5 * shared.area for n in first)


def test_ground_is_given_to_a_realm_and_a_later_grant_lies_over_an_earlier():
    before, at_m = realms_of(LAND), towns_of(LAND)["town-3"].line[0]
    grants = [
        {"id": "realm-2", "outline": square_round(at_m.round(), 4000)},
        {"id": "realm-1", "outline": square_round(at_m.round(), 1000)},
    ]
    changed = LAND.replace(places=[*grants, {"id": "realm-2", "name": "Westmark"}])
    assert changed.places == [{"id": "realm-2", "name": "Westmark"}, *grants]
    assert LAND.replace(places=changed.settings["places"]) == changed
    after, claims = realms_of(changed), claims_in(changed)
    assert after["realm-2"].name == "Westmark" and after["realm-1"].name == before["realm-1"].name
    assert claims[1].contains(shapely.Point(at_m)) and claims[2].contains(
        shapely.Point(at_m + 1500)
    )
    assert claims[3].area == pytest.approx(
        (claims_in(LAND)[3] - shapely.box(*at_m - 2000, *at_m + 2000)).area, rel=1e-4
    )
    assert [t.name for t in towns_of(changed).values()] == [t.name for t in towns_of(LAND).values()]


@pytest.mark.parametrize(
    "outline",
    [[[10, 10], [50, 50], [50, 10], [10, 50]], [[5, 5]] * 3, [[-90, -90], [900, -90], [-90, 900]]],
)
def test_any_outline_leaves_the_land_shared_out(outline):
    after = realms_of(LAND.replace(places=[{"id": "realm-2", "outline": outline}]))
    total_m2 = sum(realm.ground.area for realm in realms_of(LAND).values())
    assert sum(realm.ground.area for realm in after.values()) == pytest.approx(total_m2)


@pytest.mark.parametrize(
    "change",
    [
        {"id": "town-1", "outline": [[1, 1], [2, 1], [2, 2]]},
        {"id": "realm-1", "outline": [[1, 1], [2, 1]]},
        {"id": "realm-1", "outline": [[1, 1], [2, 1], "x"]},
        {"id": "realm-1", "name": "Both", "outline": [[1, 1], [2, 1], [2, 2]]},
        {"id": "realm-1", "position": [1, 1]},
    ],
)
def test_a_change_that_does_not_suit_a_realm_is_refused(change):
    with pytest.raises(RecipeError, match=r"outline|point"):
        LAND.replace(places=[change])


def test_a_removed_realm_goes_to_its_neighbours():
    before, after = (
        realms_of(LAND),
        realms_of(LAND.replace(places=[{"id": "realm-2", "remove": True}])),
    )
    assert list(after) == ["realm-1", "realm-3", "realm-4"]
    assert sum(r.ground.area for r in after.values()) == pytest.approx(
        sum(r.ground.area for r in before.values())
    )


@pytest.mark.parametrize(
    "recipe",
    [
        LAND,
        LAND.replace(closeup=30, closeup_east=15, closeup_south=15),
        CONTINENT.replace(realms=3),
    ],
)
def test_realms_are_polygons_of_the_geojson_that_hold_the_towns(recipe, tmp_path):
    features = json.loads(saved(Source(recipe), tmp_path / "places.geojson").read_bytes())[
        "features"
    ]
    realms = [shape(f["geometry"]) for f in features if f["properties"]["kind"] == "realm"]
    assert len(realms) > 1 and all(realm.is_valid for realm in realms)
    for part in shapely.get_parts(realms):
        assert part.exterior.is_ccw and not any(hole.is_ccw for hole in part.interiors)
    towns = [shape(f["geometry"]) for f in features if f["properties"]["kind"] == "town"]
    assert towns and all(
        sum(realm.distance(town) < 1e-6 for realm in realms) == 1 for town in towns
    )
    assert len({f["properties"]["id"] for f in features}) == len(features)


def test_a_close_up_with_places_of_its_own_keeps_them():
    window = KINDS["window"]()
    plain, ruled = (gazetteer_of(window.replace(realms=count)).places for count in (0, 3))
    assert [place.name for place in plain] == [place.name for place in ruled]
    assert realms_of(window.replace(realms=3))
