import itertools

import numpy as np
import pytest
from scipy.ndimage import distance_transform_edt, map_coordinates, uniform_filter
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from generator import generate
from generator.caches import store
from generator.places.gazetteer import gazetteer_of
from generator.places.names import is_rude, named
from generator.places.place import Place
from generator.places.prominence import summits_of
from generator.places.styles import STYLES
from generator.recipe.place_edits import SETTLEMENTS
from tests.support.maps import KINDS, LAND

every_kind = pytest.mark.parametrize("kind", KINDS)


def towns_of(recipe):
    return [place for place in gazetteer_of(recipe).places if place.kind in SETTLEMENTS]


def at(grid, line):
    return map_coordinates(grid, (line[:, ::-1] * (grid.shape[1] - 1)).T, order=1, mode="nearest")


@every_kind
@pytest.mark.parametrize("size", [257, 769])
@pytest.mark.sweep
def test_no_town_stands_in_water_or_on_a_cliff(kind, size):
    recipe = KINDS[kind]()
    terrain, towns = generate(recipe.replace(size=size)), towns_of(recipe)
    points = np.vstack([town.line for town in towns])
    assert len(towns) == recipe.towns
    assert (at(terrain.heights_m - terrain.water_levels_m, points) > 0).all()
    slope = np.hypot(*np.gradient(terrain.heights_m, terrain.spacing_m))
    assert np.degrees(np.arctan(at(slope, points))).max() < 35


@every_kind
def test_every_town_can_be_reached_by_roads_that_keep_their_gradient_and_ferries_that_float(kind):
    recipe = KINDS[kind]()
    terrain, roads = generate(recipe.replace(size=257)).pictured, gazetteer_of(recipe).roads
    surface_m, cells = (
        np.maximum(terrain.heights_m, terrain.water_levels_m),
        terrain.heights_m.shape[1] - 1,
    )

    def numbers(line):
        return np.rint(line * cells).astype(int) @ (1, cells + 1)

    for road in roads:
        if road.kind == "ferry":
            assert (at(surface_m - terrain.heights_m, road.line[1:-1]) >= 0).all()
        else:
            runs_m = terrain.width_m * np.hypot(*np.diff(road.line, axis=0).T)
            assert (np.abs(np.diff(at(surface_m, road.line))) / runs_m).max() <= 0.1501
            assert at(surface_m, road.line).min() > 0
    steps = np.vstack([list(itertools.pairwise(numbers(road.line))) for road in roads]).T
    graph = coo_array((np.ones(steps.shape[1]), steps), (surface_m.size,) * 2)
    pieces = connected_components(graph, directed=False)[1]
    assert len({pieces[numbers(town.line)[0]] for town in towns_of(recipe)}) == 1


def test_harbours_are_by_the_sea_and_roads_follow_valleys():
    terrain, inland = generate(LAND), KINDS["inland"]()
    harbours = np.vstack([town.line for town in towns_of(LAND) if town.site == "harbour"])
    assert (
        len(harbours) > 2 and at(distance_transform_edt(terrain.heights_m > 0), harbours).max() < 5
    )
    heights_m = generate(inland).heights_m
    along_m = at(
        heights_m - uniform_filter(heights_m, 13),
        np.vstack([road.line for road in gazetteer_of(inland).roads]),
    )
    assert (along_m < 0).mean() > 0.8
    assert {"confluence", "pass"} <= {town.site for town in towns_of(inland)}


@pytest.mark.slow
def test_places_are_the_same_at_every_size_and_more_towns_move_none():
    def listed(recipe):
        store.forget()
        return [(p.id, p.kind, p.name, p.line.tolist()) for p in towns_of(recipe)]

    assert listed(LAND) == listed(LAND.replace(size=4097, width=7680, view="scene", climate="arid"))
    assert listed(LAND) == listed(LAND.replace(towns=25))[:14]


def test_places_can_be_renamed_moved_added_and_removed_and_roads_follow():
    before = {place.id: place for place in gazetteer_of(LAND).places}
    there = before["town-3"].line[0].round(3).tolist()
    changes = [
        {"id": "town-1", "name": "Ash"}, {"id": "town-3", "remove": True},
        {"id": "town-2", "at": there, "kind": "village"},
        {"kind": "town", "name": "Atlantis", "at": [0.01, 0.01]},
    ]  # fmt: skip
    edited = gazetteer_of(LAND.replace(places=changes))
    after = {place.id: place for place in edited.places}
    assert after["town-1"].name == "Ash" and "town-3" not in after
    assert (after["town-2"].kind, after["town-2"].name) == ("village", before["town-2"].name)
    assert np.abs(np.vstack([road.line for road in edited.roads]) - there).max(axis=1).min() < 0.003
    assert after["added-1"].line.tolist() == [[0.01, 0.01]]
    assert "No road reaches Atlantis" in edited.notes[0]


def test_a_land_with_no_room_says_so():
    sea = gazetteer_of(LAND.replace(method="diamond-square", water=0.95, summit=6000, towns=60))
    assert "has room for only" in sea.notes[0]


def test_prominence_is_the_drop_to_the_highest_col():
    profile = np.array([0, 5, 9, 4, 7, 2, 3, 0], np.float32)
    found = summits_of(np.vstack([0 * profile, profile, 0 * profile]), 9)
    assert [(s.point, s.prominence_m) for s in found] == [((1, 2), 9), ((1, 4), 3), ((1, 6), 1)]
    assert found[1].col == (1, 3)


@pytest.mark.parametrize("style", STYLES)
def test_names_differ_and_none_is_rude(style):
    kinds = ["village"] * 60 + ["peak", "river", "lake", "bay", "island", "range"] * 7
    places = [Place(f"{kind}-{n}", kind, np.zeros((1, 2))) for n, kind in enumerate(kinds)]
    for seed in map(str, range(15)):
        names = [place.name for place in named(places, style, seed, set())]
        assert len(set(names)) == len(names)
        unwanted = ("shit", "cock", "dick", "piss", "uck", "puke", "jihad", "rirn")
        assert not [name for name in names if any(word in name.lower() for word in unwanted)]


def test_the_filter_sees_through_accents_and_case():
    assert is_rude("Cøckton") and is_rude("SHÍTley") and not is_rude("Kestsea")


def test_neighbouring_windows_have_names_of_their_own():
    west = LAND.replace(outline="none", closeup=4, closeup_east=4, closeup_south=4)
    names = [
        {place.name for place in gazetteer_of(window).places}
        for window in (west, west.replace(closeup_east=8))
    ]
    assert all(names) and not names[0] & names[1]
