import pytest
from django.test import Client
from django.utils.html import escape
from pytest_django.asserts import assertContains

from gallery.forms.recipe import KEPT_UP
from gallery.models import Landscape, Status
from gallery.services.addresses import studio_url
from generator import PRESETS, Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.draft import Draft
from tests.support.jobs import nothing_is_stored, submit
from tests.support.recipes import SMALL, small


def fields_for(recipe):
    return Draft.of(recipe).fields


def test_the_form_has_a_field_for_every_setting_and_stores_nothing(client):
    page = client.get("/create/")
    for name in "method", "seed", *SETTINGS.keys() - KEPT_UP:
        assertContains(page, f'name="{name}"')
    assert nothing_is_stored()


@pytest.mark.parametrize("slug", PRESETS)
@pytest.mark.one_database
@pytest.mark.sweep
def test_a_preset_fills_in_the_form(client, slug):
    assert client.get(studio_url(PRESETS[slug])).context["recipe"] == PRESETS[slug]


def test_submitting_stores_an_unlisted_landscape_and_queues_its_render(waiting):
    assert waiting.recipe == small()
    assert not waiting.is_published
    assert waiting.render.status == Status.QUEUED


def test_an_empty_form_takes_the_defaults_and_new_land_each_time(owner):
    assert [owner.post("/create/").status_code for _ in range(2)] == [302, 302]
    assert [entry.recipe.changed for entry in Landscape.objects.all()] == [{}, {}]


def test_a_double_click_and_other_spellings_give_one_landscape(owner):
    entries = {submit(owner, hurst=typed) for typed in ("0,7", " 0.7 ", ".7")}
    assert [entry.recipe.hurst for entry in entries] == [0.7]


def test_an_error_is_shown_beside_its_field_and_what_was_typed_is_kept(client):
    page = client.post("/create/", {**SMALL, "seed": "My Isle", "hurst": "<1,5>", "water": "0.61"})
    for kept in "My Isle", "&lt;1,5&gt;", "0.61":
        assertContains(page, f'value="{kept}"', status_code=400)
    assertContains(page, 'id="hurst-error" aria-live="polite">Smoothness (hurst)', status_code=400)


def test_refreshing_without_javascript_stores_nothing(client):
    response = client.post("/create/", {**SMALL, "refresh": ""})
    assert response.url == studio_url(small())
    assert nothing_is_stored()


def test_a_default_that_nobody_chose_follows_the_method(owner):
    shown = small()
    entry = submit(owner, basis=shown.link, method="midpoint", hurst=shown.hurst, water=0.61)
    assert entry.recipe == small(method="midpoint", water=0.61)


def test_the_form_shows_the_fractal_dimension(client):
    assertContains(client.get(studio_url(small(hurst=0.7))), "Fractal dimension 2.30")


def test_the_script_is_told_what_applies_and_what_is_wrong(client):
    state = client.get("/create/state/", {**SMALL, "hurst": ".25", "water": "9"}).json()
    controls = state["controls"]
    assert state["errors"] and "0 to 0.95" in controls["water"]["error"]
    assert controls["hurst"]["readout"] == "Fractal dimension 2.75, in theory"
    assert controls["hurst"]["applies"] and not controls["peaks"]["applies"]
    assert controls["smoothing"]["unit"] == "point"


def test_a_form_from_another_site_is_refused():
    page = Client(enforce_csrf_checks=True).post("/create/", SMALL)
    assertContains(page, "need cookies", status_code=403)
    assert nothing_is_stored()


@pytest.mark.parametrize("slug", ["ends-in-a-dash--", "ends_in_a_line__"])
@pytest.mark.parametrize("after", ["", ")."])
def test_a_remix_keeps_a_parent_whose_address_ends_in_a_mark(client, published, slug, after):
    Landscape.objects.update(slug=slug)
    page = client.get(f"/create/?method=midpoint&seed=1&parent={slug}{after}")
    assert page.context["parent"]["slug"] == slug


@pytest.mark.parametrize("who", ["owner", "stranger", "admin_client"])
@pytest.mark.parametrize("path", ["/create/", "/create/state/", "/create/variations/"])
@pytest.mark.parametrize("standing", [{}, {"is_published": False}, {"is_hidden": True}])
@pytest.mark.sweep
def test_a_remix_names_its_parent_only_to_those_who_may_read_it(
    request, published, who, path, standing
):
    Landscape.objects.update(is_example=False, **standing)
    page = request.getfixturevalue(who).get(path, {**SMALL, "parent": published.slug}).text
    may_read = not standing or (who == "owner" and "is_published" in standing)
    assert (published.slug in page) == may_read
    assert may_read or "Ultima Thule" not in page


def test_surprise_me_and_variations_are_plain_links_that_store_nothing(client):
    surprise = client.get("/create/surprise/", follow=True).context["recipe"]
    page = client.get("/create/variations/", {**fields_for(surprise), "vary": "land"})
    for variation, _ in page.context["variations"]:
        assertContains(page, f'href="{escape(studio_url(variation))}"')
    assert len(page.context["variations"]) == 8
    assert nothing_is_stored()


def start(client, recipe, slug):
    """The recipe that a preset or Surprise me leads to, by the page and by the script alike."""
    address = client.get("/create/state/", fields_for(recipe)).json()["starts"][slug]
    assertContains(client.get(studio_url(recipe)), f'href="{escape(address)}" data-start="{slug}"')
    return client.get(address, follow=True).context["recipe"]


@pytest.mark.parametrize("slug", ["surprise", "fjords"])
@pytest.mark.parametrize(
    "chosen", [{"aspect": "portrait", "width": 1080}, {"view": "map", "palette": "antique"}]
)
@pytest.mark.sweep
def test_a_preset_or_a_surprise_keeps_the_format_width_and_view(client, slug, chosen):
    started = start(client, Recipe("world", "mine", **chosen), slug)
    assert started.seed != "mine" and chosen.items() <= started.settings.items()


def test_a_preset_about_a_view_keeps_it_and_does_not_pass_it_on(client):
    treasure = start(client, Recipe("world", "mine", view="contour", width=800), "treasure-map")
    assert treasure == PRESETS["treasure-map"].replace(width=800)
    assert start(client, treasure, "fjords") == PRESETS["fjords"].replace(width=800)


def changed(client, state, **changes):
    address = state["address"] if isinstance(state, dict) else studio_url(state)
    return client.get("/create/state/", {"basis": address, **changes}).json()


CHOSEN = Recipe("earthlike", "mine", size=65, aspect="portrait", hour=7, season="winter", tilt=4)


@pytest.mark.parametrize("view", ["map", "surface"])
def test_choices_that_another_view_hides_are_there_after_a_reload(client, view):
    away = changed(client, CHOSEN, view=view)
    assert "tilt" not in away["link"]
    reloaded = client.get(away["address"]).context["query"]
    assert changed(client, {"address": f"/create/?{reloaded}"}, view="scene")["link"] == CHOSEN.link


def test_they_also_outlast_growing_the_map(owner):
    away = changed(owner, CHOSEN, view="map")
    page = owner.post("/create/", {"basis": away["address"]}, follow=True)
    assertContains(page, f'href="{escape(away["address"])}">Edit settings')
    assert page.context["tabs"][0].recipe == CHOSEN


def test_a_smaller_land_moves_its_closeup_and_says_so(client):
    near = Recipe("earthlike", "mine", extent=40, closeup=4, closeup_east=30, closeup_south=1)
    state = changed(client, near, extent=10)
    assert Recipe.from_link(state["link"]) == near.replace(extent=10, closeup_east=6)
    assert not state["errors"] and "6 km" in state["notices"][0]


PLACED = CHOSEN.replace(
    direction=10, altitude=900, distance=3, aim_east=0.2, aim_south=0.3, lens=40
)


def test_a_new_landform_frees_the_camera_and_says_so(client):
    state = changed(client, PLACED, landform="canyons")
    assert "altitude" not in state["address"] and "hour=7" in state["address"]
    assert "camera is automatic" in state["notices"][0]


def test_so_does_a_new_seed_on_a_landscapes_page(owner):
    page = owner.post("/regenerate/", {"link": PLACED.link, "seed": ""}, follow=True)
    assert "altitude" not in page.context["recipe"].changed and "camera is automatic" in page.text


def test_rendering_a_view_keeps_an_exact_height(owner):
    tall = CHOSEN.replace(aspect=None, width=780, height=1440)
    aspect = owner.get(tall.link_to("camera.json")).json()["aspect"]
    sent = {"link": tall.link, "view": "scene", "aspect": aspect, "altitude": 900}
    recipe = owner.post("/regenerate/", sent, follow=True).context["recipe"]
    assert (recipe.width, recipe.height, recipe.altitude) == (780, 1440, 900)


def test_without_scripts_enter_only_refreshes(client):
    form = client.get("/create/").text.partition('<form id="recipe"')[2]
    assert 'name="refresh"' in form.partition("<button")[2].partition(">")[0]


def test_an_hour_is_shown_as_a_time(client):
    assert changed(client, CHOSEN, hour="17:27")["controls"]["hour"]["text"] == "17:27"


@pytest.mark.parametrize("mangle", [str.upper, "{}*".format, escape])
def test_the_studios_address_survives_a_message(client, mangle):
    query = studio_url(small()).partition("?")[2]
    assert client.get(f"/create/?{mangle(query)}").context["recipe"] == small()


def test_a_misspelt_setting_in_the_studios_address_is_named(client):
    assertContains(client.get("/create/?sise=65"), "<code>sise</code>", status_code=400)


@pytest.mark.parametrize(
    ("query", "method"),
    [("", "earthlike"), ("?seed=isle", "earthlike"), ("?method=world&seed=isle", "world")],
)
def test_the_studio_opens_on_earthlike_unless_told_otherwise(client, query, method):
    assert client.get(f"/create/{query}").context["recipe"].method == method


def test_every_other_request_that_names_no_method_gets_earthlike(client):
    entry_page = client.post("/create/", {"seed": "isle"}, follow=True)
    job = client.post("/api/v1/jobs", {"seed": "isle"}, content_type="application/json")
    assert entry_page.context["recipe"].link == Recipe(seed="isle").link == "/l/1/earthlike/isle/"
    assert job.json()["recipe"]["method"] == "earthlike"
