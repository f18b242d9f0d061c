"""One land has one set of places, whatever is edited, drawn or zoomed."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from generator import Recipe
from generator.numerics.lines import resampled
from generator.pipeline import land_of
from generator.places.gazetteer import gazetteer_of, places_in
from generator.places.staying import surface_under
from generator.recipe.draft import Draft
from generator.recipe.editing import edit
from tests.support.edits import random_edit

COAST = {
    "tool": "land",
    "points": [[0.1, 0.1], [0.9, 0.12], [0.92, 0.9], [0.5, 0.95], [0.08, 0.85]],
}
TRIM = {"tool": "sea", "points": [[0.7, 0.0], [1.0, 0.0], [1.0, 0.35]]}
LAND = Recipe("earthlike", "staying", landform="highlands", extent=40, towns=12)


def located(recipe):
    """Each point's name and position, by its id."""
    corner_km = (recipe.closeup_east, recipe.closeup_south) if recipe.is_closeup else (0, 0)
    return {
        place.id: (place.name, *np.round(recipe.width_km * place.line[0] + corner_km, 4).tolist())
        for place in gazetteer_of(recipe).places
        if len(place.line) == 1
    }


def towns_of(recipe):
    return {id: rest for id, rest in located(recipe).items() if id.startswith("town-")}


def window_round(recipe, position_km, width_km):
    east, south = np.clip(np.subtract(position_km, width_km / 2), 0, recipe.extent - width_km)
    return recipe.replace(closeup=width_km, closeup_east=east, closeup_south=south)


def assert_stay(before, recipe):
    land, after = land_of(recipe), towns_of(recipe)
    assert after.keys() == before.keys()
    for id, (name, *position_km) in before.items():
        if after[id] != before[id]:
            assert surface_under(land, 1000 * np.array(position_km))[1]
            assert (
                after[id][0] == name and not surface_under(land, 1000 * np.array(after[id][1:]))[1]
            )
            assert any(name in note and "shore" in note for note in gazetteer_of(recipe).notes)


@pytest.mark.parametrize(
    "number", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 10))]
)
def test_twenty_towns_stay_through_edits_a_stroke_and_three_zooms(number):
    landform = ["highlands", "lowlands", "alpine", "fjords", "volcano"][number % 5]
    land = Recipe("earthlike", number, landform=landform, extent=40, towns=20, sketch=[COAST])
    towns, chance = towns_of(land), np.random.default_rng(number)
    sites = [np.array(position) for _, *position in towns.values()]
    assert len(towns) >= 15
    tools = "raise", "lake", "sea", "path", "lower"
    edited = land.replace(
        edits=[random_edit(t, s, 1, chance) for t, s in zip(tools, sites, strict=False)]
    )
    assert_stay(towns, edited)
    redrawn = edit(
        Draft.of(land), {"sketch": land.replace(sketch=[COAST, TRIM]).settings["sketch"]}
    )
    assert_stay(towns, Recipe.from_link(redrawn.draft.recipe.link))
    for width_km in 20, 5, 1:
        window = window_round(edited, sites[6], width_km)
        corner = np.array([window.closeup_east, window.closeup_south])
        inside = {
            id: town for id, town in towns_of(edited).items()
            if (corner <= town[1:]).all() and (corner + width_km >= town[1:]).all()
        }  # fmt: skip
        assert towns_of(Recipe.from_link(window.link)) == inside != {}


def test_smaller_places_are_the_same_in_every_window_that_shows_them():
    site = np.array(towns_of(LAND)["town-1"][1:])
    windows = [
        window_round(LAND, site + offset, width) for offset, width in ((0, 20), (2, 16), (0, 8))
    ]
    seen = [located(window) for window in windows]
    shared = seen[0].keys() & seen[1].keys() & seen[2].keys()
    assert any(id.startswith("hamlet") for id in shared) and seen[0].keys() - located(LAND).keys()
    assert all(seen[0][id] == seen[1][id] == seen[2][id] for id in shared)
    kinds = {
        place.kind for window in windows for some in gazetteer_of(window)[:2] for place in some
    }
    assert kinds >= {"hamlet", "stream", "track", "road"}


def test_two_windows_of_one_width_have_the_same_roads_and_those_keep_to_dry_ground():
    site_m = 1000 * np.array(towns_of(LAND)["town-1"][1:])
    lines = []
    for offset_m in 0, 700:
        box_m = site_m + offset_m + np.array([[-2000], [2000]])
        roads = [road.line for road in places_in(LAND, box_m).roads if road.kind == "road"]
        lines.append(np.concatenate([resampled(line.T, 4).T for line in roads]))
    near_m = lines[0][np.abs(lines[0] - site_m).max(axis=1) < 1200]
    assert len(near_m) > 100 and KDTree(lines[1]).query(near_m)[0].max() < 4
    assert np.mean([surface_under(land_of(LAND), point)[1] for point in near_m[::20]]) < 0.1


def test_a_typed_name_stays_with_its_place_in_a_closeup_and_through_fewer_towns():
    named = LAND.replace(places=[{"id": "town-11", "name": "Last Home"}])
    own = towns_of(named)["town-11"]
    assert own[0] == "Last Home" == towns_of(window_round(named, own[1:], 4))["town-11"][0]
    fewer = towns_of(Recipe.from_link(named.replace(towns=3).link))
    assert fewer == {id: towns_of(named)[id] for id in ("town-1", "town-2", "town-3", "town-11")}


def test_a_hamlet_can_be_named_and_moved_to_the_metre():
    window = window_round(LAND, towns_of(LAND)["town-1"][1:], 16)
    id = next(id for id in located(window) if id.startswith("hamlet"))
    moved = LAND.replace(places=[{"id": id, "name": "Mine", "position": [31.234, 7.891]}])
    assert located(window_round(moved, (31, 8), 1))[id] == ("Mine", 31.234, 7.891)


def test_a_released_link_keeps_the_places_of_its_own_window():
    link = "/l/1/earthlike/staying/?landform=highlands&extent=40&closeup=10&closeup_east=9&towns=3"
    released = Recipe.from_link(link)
    assert released.link == link and list(towns_of(released)) == ["town-1", "town-2", "town-3"]
    new = Recipe(
        "earthlike", "staying", landform="highlands", extent=40, closeup=10, closeup_east=9, towns=3
    )
    assert new.link == f"{link}&place_rules=land" and new == released.whole_land.replace(
        closeup=10, closeup_east=9
    )


def test_other_land_is_settled_afresh_and_undoing_a_stroke_forgets_that_it_was_drawn():
    start = Draft.of(LAND.replace(sketch=[COAST]))
    drawn = edit(start, {"sketch": LAND.replace(sketch=[COAST, TRIM]).settings["sketch"]}).draft
    assert edit(drawn, {"sketch": start.recipe.settings["sketch"]}).draft == start
    other = edit(drawn, {"seed": "other"})
    assert "settled_on" not in other.draft.recipe.changed and "afresh" in other.notices[0]
