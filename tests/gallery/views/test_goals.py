"""What the studio and the home page open on, and what a landscape's page leads with."""

import re
from itertools import pairwise

import pytest
from django.contrib.staticfiles import finders

from gallery.services.addresses import draft_at, studio_url
from gallery.services.descent import DESCENT
from generator import Recipe
from generator.exports.formats import FORMATS
from generator.places.gazetteer import gazetteer_of
from generator.recipe.closeups import window_of
from tests.support.jobs import work

LAND = Recipe("earthlike", "tiny", extent=6, size=33, width=64, hour=7)
HILL = [{"tool": "raise", "points": [[3, 3]]}]


def goal(client, recipe, name):
    return draft_at(client.get(studio_url(recipe)).context["starts"][name])


def offered(client, recipe):
    page = client.get(studio_url(recipe)).text
    return re.findall(r'data-setting="(\w+)">', page)


def test_a_map_of_a_world_is_a_settled_continent_whose_picture_is_of_the_same_land(client):
    world = goal(client, LAND, "world")
    recipe = world.recipe
    assert (recipe.method, recipe.seed, recipe.view) == ("continent", "tiny", "map")
    assert recipe.towns and recipe.realms
    assert goal(client, world, "picture").recipe == recipe.replace(view="scene", hour=7)


def test_land_that_was_worked_on_is_mapped_and_not_replaced(client):
    edited = LAND.replace(edits=HILL)
    assert goal(client, edited, "world").recipe == edited.replace(view="map", towns=12)


def test_the_home_page_starts_each_goal_on_new_land(client):
    worlds, levels = (
        {client.get(f"/create/{p}/").url for _ in range(2)} for p in ("world", "game")
    )
    assert len(worlds) == len(levels) == 2
    assert all(draft_at(address).recipe.realms for address in worlds)
    assert all(address.endswith("#map=frame/level") for address in levels)


@pytest.mark.parametrize(
    ("changes", "placing"),
    [
        ({}, ["stand_east", "stand_south"]),
        ({"stand_east": 1}, ["stand_east", "stand_south"]),
        ({"altitude": 900}, ["altitude", "distance", "aim_east", "aim_south"]),
        ({"framing": "block"}, ["altitude", "distance", "aim_east", "aim_south"]),
    ],
)
def test_the_form_offers_one_way_to_place_the_camera(client, changes, placing):
    names = offered(client, LAND.replace(**changes))
    assert [name for name in names if re.match("stand_|aim_|altitude|distance", name)] == placing


def test_a_classic_method_has_its_settings_under_the_choice_of_it(client):
    names = offered(client, Recipe("diamond-square", "tiny"))
    assert names[0] == "view" and names[names.index("method") + 1] == "hurst"


def test_a_page_leads_with_size_summit_and_places_that_can_be_visited(client):
    recipe = LAND.replace(view="map", towns=3, units="miles")
    client.get(recipe.link)
    work()
    lead = client.get(recipe.link).text.partition('class="facts"')[2].partition("</div>\n  <div")[0]
    assert "3.73 × 3.73 mi" in lead and re.search(r"\d ft<", lead) and "3 towns" in lead
    assert "Fractal" not in lead
    capital = next(place for place in gazetteer_of(recipe).places if place.id == "town-1")
    address = re.search(rf'href="([^"]+)"><bdi>{capital.name}<', lead)[1].replace("&amp;", "&")
    assert Recipe.from_link(client.get(address).url).view == "scene"


def test_each_step_of_the_home_pages_zoom_lies_within_the_last(client):
    page = client.get("/").text
    assert all(finders.find(step.picture) and step.caption in page for step in DESCENT)
    *maps, scene = (step.recipe for step in DESCENT)
    assert {recipe.whole_land for recipe in maps} == {scene.replace(view="map")}
    windows = [window_of(recipe.settings) for recipe in maps]
    for outer, inner in pairwise(
        [*windows, (1000 * scene.stand_east, 1000 * scene.stand_south, 0)]
    ):
        assert all(0 <= inner[k] - outer[k] <= outer[2] - inner[2] for k in (0, 1))


def test_the_players_copy_holds_no_landmark_and_moves_no_other_place(client):
    secret = {"kind": "site", "name": "The Tomb", "position": [2, 2]}
    own = [{"id": "town-1", "name": "Ashford"}, secret, {"name": "Newby", "position": [3, 3]}]
    recipe = LAND.replace(view="map", towns=2, places=[*own, secret | {"position": [4, 4]}])
    players = Recipe.from_link(client.get(recipe.link).context["players_link"])
    assert not any(
        each.get("kind") == "site" or each.get("name") == "The Tomb" for each in players.places
    )
    named = [
        {p.id: p.name for p in gazetteer_of(each).places if p.name and p.kind != "site"}
        for each in (recipe, players)
    ]
    assert named[0] == named[1] and "Newby" in named[0].values()
    assert not client.get(players.link).context["players_link"]
    assert FORMATS["map.pdf"].download_name(players) == "players-map-map.pdf"


def test_a_view_of_a_town_and_its_plan_keep_the_maps_style(client):
    chart = LAND.replace(view="map", towns=2, palette="antique", grid="hex", grid_cell=3)
    view = draft_at(client.get(chart.link_to("sights/town-1/")).url)
    plan = draft_at(client.get(view.link_to("sights/town-1/plan/")).url).recipe
    town = next(place for place in gazetteer_of(plan).places if place.id == "town-1")
    assert view.recipe.view == "scene" and "stand_east" in view.recipe.changed
    assert plan.whole_land == chart.replace(size=None)
    assert goal(client, plan.replace(edits=HILL), "world").recipe.closeup == "whole"
    assert plan.closeup < 2 and town.line.min() > 0 and town.line.max() < 1


def test_an_entry_and_its_files_take_the_maps_title(client):
    recipe = LAND.replace(view="map", title="The Grey Isle")
    page = client.post("/regenerate/", {"link": recipe.link}, follow=True)
    work()
    assert page.context["heading"] == "The Grey Isle"
    disposition = client.get(recipe.link_to("picture.png"))["Content-Disposition"]
    assert "the-grey-isle-map-picture.png" in disposition


def test_other_land_under_places_that_were_named_is_noticed(client):
    named = LAND.replace(towns=2, places=[{"id": "town-1", "name": "Ashford"}])
    asked = {"basis": studio_url(named), "landform": "highlands"}
    assert "now lie elsewhere" in " ".join(client.get("/create/state/", asked).json()["notices"])


@pytest.mark.parametrize(("corner_km", "is_kept"), [(1, True), (4, False)])
def test_a_standpoint_holds_in_a_new_window_that_has_it(client, corner_km, is_kept):
    standing = LAND.replace(stand_east=2, stand_south=2, direction=40)
    window = {"closeup": 2, "closeup_east": corner_km, "closeup_south": corner_km}
    link = client.get("/create/state/", {"basis": studio_url(standing), **window}).json()["link"]
    assert ("stand_east" in Recipe.from_link(link).changed) == is_kept


def test_choosing_a_shot_picks_up_a_camera_that_was_set_down(client):
    asked = {"basis": studio_url(LAND.replace(stand_east=2, stand_south=2)), "shot": "ridges"}
    state = client.get("/create/state/", asked).json()
    assert Recipe.from_link(state["link"]) == LAND.replace(shot="ridges") and state["notices"]
