from collections import Counter
from functools import cache

import numpy as np
import pytest
import shapely

from generator import Recipe
from generator.caches import store
from generator.ground.climates import CLIMATES
from generator.pipeline import land_of
from generator.places.boxes import corners_of
from generator.places.building import built_in, settlement_of
from generator.places.built import BUILDINGS, CROPS, STYLES
from generator.places.gazetteer import places_in
from generator.places.townscape import parcels
from generator.places.townscape.customs import CUSTOMS, customs_of
from generator.places.townscape.lots import HOUSE, Lots
from generator.places.townscape.shire import seat_of
from tests.support.townscapes import faults_of, outlines, overlaps

PLAIN = Recipe("earthlike", "38", landform="lowlands", extent=16, towns=5)
COAST = Recipe("earthlike", "32", landform="highlands", extent=16, towns=5)
CLASSIC = Recipe("world", "31", size=257, towns=5)


@cache
def first(recipe, kind):
    return next(place for place in places_in(recipe).places if place.kind == kind)


def box_round(place, half_m):
    east_m, south_m = place.line[0].round().tolist()
    return east_m - half_m, south_m - half_m, east_m + half_m, south_m + half_m


def kinds_in(built):
    return Counter(BUILDINGS[kind] for kind in built.buildings["kind"])


def listed(built, box_m):
    """All that lies in a box, as a set."""
    box = shapely.box(*box_m)
    things = [
        (thing.tobytes(), [[thing["east_m"], thing["south_m"]]])
        for thing in (*built.buildings, *built.boats)
    ]
    things += [((f.crop, f.chance), f.outline_m) for f in built.fields]
    things += [(hedge.kind, hedge.line_m) for hedge in built.hedges]
    things += [(bridge.level_m, bridge.ends_m) for bridge in built.bridges]
    things += [(way.kind, [point]) for way in built.ways for point in way.line_m]
    return {
        (what, np.round(line, 6).tobytes())
        for what, line in things
        if box.intersects(shapely.multipoints(line))
    }


def test_nothing_is_built_on_a_land_without_towns():
    assert not any(map(len, built_in(PLAIN.replace(towns=0), (0, 0, 16_000, 16_000))))


def test_a_settlement_that_someone_added_is_built():
    position = (first(PLAIN, "village").line[0] / 1000).round(3).tolist()
    recipe = PLAIN.replace(towns=0, places=[{"kind": "village", "position": position}])
    assert kinds_in(built_in(recipe, box_round(first(PLAIN, "village"), 300)))["house"] > 20


@pytest.mark.sweep
@pytest.mark.parametrize("kind", ["village", "town", "city"])
@pytest.mark.parametrize("recipe", [PLAIN, COAST, CLASSIC], ids=["plain", "coast", "classic"])
def test_nothing_floats_sinks_overlaps_or_stands_in_water(recipe, kind):
    built = built_in(recipe, box_m := box_round(first(recipe, kind), 450))
    assert len(built.buildings) > 30 and built.fields and built.hedges
    assert faults_of(built, recipe, box_m) == {}


def test_those_faults_would_be_found():
    built = built_in(PLAIN, box_m := box_round(first(PLAIN, "village"), 450))
    moved = built.buildings.copy()
    moved["east_m"] += 6
    moved["foot_m"] += 3
    faults = faults_of(built._replace(buildings=moved), PLAIN, box_m)
    assert {"buildings on roads", "buildings float"} <= faults.keys()


@pytest.mark.parametrize(
    ("kind", "least", "most"), [("village", 40, 100), ("town", 250, 600), ("city", 900, 2000)]
)
def test_a_settlement_is_as_large_as_its_kind_and_has_its_landmarks(kind, least, most):
    town = settlement_of(PLAIN, seat_of(first(PLAIN, kind)))
    kinds = kinds_in(town)
    assert least <= kinds.total() <= most and kinds["hall"] and kinds["tower"]
    assert kinds["keep"] == (kind == "city")
    assert "square" in {field.crop for field in town.fields}


def test_a_harbour_has_jetties_with_boats_beside_them():
    harbour = next(place for place in places_in(COAST).places if place.site == "harbour")
    town = settlement_of(COAST, seat_of(harbour))
    jetties = outlines(town.buildings[town.buildings["kind"] == BUILDINGS.index("jetty")])
    boats = shapely.points(town.boats["east_m"], town.boats["south_m"])
    assert len(jetties) and shapely.dwithin(shapely.union_all(jetties), boats, 4).sum() >= 2


def test_it_is_the_same_whatever_asks_and_whatever_was_asked_before():
    west, north, east, south = box_m = box_round(first(PLAIN, "town"), 350)
    usual = listed(built_in(PLAIN, box_m), box_m)
    store.forget()
    other = PLAIN.replace(size=65, view="map", closeup=2, closeup_east=3, closeup_south=3)
    wider = built_in(other, (west - 900, north - 100, east + 200, south + 1300), is_even=True)
    assert len(usual) > 500 and listed(wider, box_m) == usual


def test_from_afar_small_things_are_left_out_and_nothing_moves():
    box_m = box_round(first(PLAIN, "town"), 350)
    near, far = built_in(PLAIN, box_m), built_in(PLAIN, box_m, eye_m=(box_m[0] - 9000, box_m[1]))
    assert np.array_equal(far.buildings, near.buildings) and len(far.fields) < len(near.fields)
    assert not any(map(len, built_in(PLAIN, box_m, is_seen=lambda box_m: False)))


def test_a_classic_lands_houses_keep_their_places_at_any_size():
    box_m = box_round(first(CLASSIC, "town"), 300)
    coarse, fine = (
        set(built_in(CLASSIC.replace(size=size), box_m).buildings[["east_m", "south_m"]].tolist())
        for size in (257, None)
    )
    assert len(coarse) > 200 and coarse <= fine


@pytest.mark.parametrize("recipe", [PLAIN, CLASSIC], ids=["plain", "classic"])
def test_roads_are_where_the_maps_closest_zoom_has_them(recipe):
    box_m = box_round(first(recipe, "city"), 700)
    inner, mapped = shapely.box(*box_m).buffer(-50), places_in(recipe, np.reshape(box_m, (2, 2)))
    ours, theirs = (
        shapely.MultiLineString(lines) & inner
        for lines in (
            [way.line_m for way in built_in(recipe, box_m).ways if way.kind != "street"],
            [road.line for road in mapped.roads if road.kind != "ferry"],
        )
    )
    assert theirs.length > 500 and shapely.hausdorff_distance(ours, theirs) < 0.01


def test_a_path_is_a_road_with_its_bridge_and_a_pad_is_not_farmed():
    rivers = land_of(PLAIN).rivers_in(corners_of(np.array([[2e3, 2e3], [14e3, 14e3]]), 64))
    deepest = rivers.depth_m[0].argmax()  # a path would ford a shallow one
    start_m, end_m = np.c_[rivers.east_m[:, deepest], rivers.south_m[:, deepest]]
    across = (end_m - start_m)[::-1] * (1, -1) / np.linalg.norm(end_m - start_m)
    line_m, box_m = start_m + np.outer([-90, 90], across), (*(start_m - 900), *(start_m + 900))
    before = built_in(PLAIN, box_m)
    field = max((shapely.Polygon(f.outline_m) for f in before.fields), key=lambda f: f.area)
    pad = field.centroid.buffer(30, quad_segs=1)
    edits = [
        {"tool": "path", "points": (line_m / 1000).tolist(), "width": 7},
        {"tool": "flatten", "points": (shapely.get_coordinates(pad)[:-1] / 1000).tolist()},
    ]
    built = built_in(PLAIN.replace(edits=edits), box_m)
    (path,) = (shapely.LineString(way.line_m) for way in built.ways if way.width_m == 7)
    assert shapely.hausdorff_distance(path, shapely.LineString(line_m)) < 2
    assert any(bridge.width_m == 7 for bridge in built.bridges)
    assert not overlaps(outlines(built.buildings), [path.buffer(3)])
    assert not any(pad.intersects(shapely.Polygon(f.outline_m)) for f in built.fields)


@pytest.mark.parametrize(
    ("climate", "style"), [("arctic", "timber"), ("arid", "adobe"), ("tropical", "thatch")]
)
def test_houses_suit_the_climate(climate, style):
    houses = settlement_of(PLAIN.replace(climate=climate), seat_of(first(PLAIN, "village")))[0]
    assert STYLES[np.bincount(houses["style"]).argmax()] == style
    assert (houses["roof_m"] == 0).all() == (style == "adobe")


def test_uplands_build_in_stone_and_every_custom_names_known_things():
    assert customs_of(CLIMATES["temperate"], 900).style == "stone"
    for customs in CUSTOMS.values():
        assert {*customs[:3]} <= {*STYLES} and {*customs.low_crops, *customs.high_crops} <= {*CROPS}


def test_lots_overlap_just_when_shapely_says_so():
    chance, lots, claimed = np.random.default_rng(1), Lots(200), []
    for east, south, turn, length, width in chance.uniform(4, (196, 196, 11, 30, 9), (300, 5)):
        shape = shapely.box(-length / 2, -width / 2, length / 2, width / 2)
        shape = shapely.affinity.rotate(shape, turn, use_radians=True)
        shape = shapely.affinity.translate(shape, east, south)
        lot = complex(east, south), complex(np.exp(1j * turn)), length, width
        if lots.met(*lot) >= 0:
            assert shapely.intersects(shape, claimed).any()
        else:
            assert not shapely.intersects(shape.buffer(-0.05), claimed).any()
            lots.claim(*lot, HOUSE)
            claimed.append(shape)
    assert 50 < len(claimed) < 250


@pytest.mark.parametrize("seed", range(4))
def test_a_field_is_cut_back_from_a_winding_road_and_most_of_it_is_left(seed):
    chance, east_m = np.random.default_rng(seed), np.arange(-20.0, 260, 6)
    road = east_m + 1j * (90 + chance.uniform(0, 30) * np.sin(east_m / chance.uniform(40, 90)))
    ring = np.array([0, 240, 240 + 180j, 180j])
    parts = parcels.trimmed(ring, road, np.full(len(road), 5.0), 5.0)
    shapes = np.array([shapely.Polygon(np.c_[part.real, part.imag]) for part in parts])
    assert shapely.distance(shapely.multipoints(np.c_[road.real, road.imag]), shapes).min() > 4.9
    assert not overlaps(shapes) and shapely.area(shapes).sum() > 0.7 * 240 * 180
