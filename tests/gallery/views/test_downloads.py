import io
import re
import shutil

import numpy as np
import pytest
from django.utils.html import escape
from PIL import Image
from pytest_django.asserts import assertContains

from gallery.models import Render, Status
from gallery.templatetags.skerry import stored, thumbnail
from generator import Recipe, generate
from generator.explorer.levels import level_of
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from tests.support.jobs import fresh, nothing_is_stored, submit, work
from tests.support.recipes import small


def download(client, name):
    assert client.get(small().link_to(name)).status_code == 202
    work()
    return client.get(small().link_to(name))


@pytest.mark.usefixtures("small_files")
@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.one_database
def test_a_file_is_promised_and_then_served(client, name):
    assert int(client.head(small().link_to(name))["Retry-After"]) > 0
    response = download(client, name)
    assert (response.status_code, response["Content-Type"]) == (200, FORMATS[name].content_type)
    assert f'filename="tiny-{name}"' in response["Content-Disposition"]
    unchanged = client.get(small().link_to(name), headers={"If-None-Match": response["ETag"]})
    assert unchanged.status_code == 304


def test_the_heights_are_the_engines_own(client):
    heights = np.load(io.BytesIO(download(client, "heights.npy").getvalue()))
    np.testing.assert_array_equal(heights, generate(small()).heights_m, strict=True)


def test_the_recipe_file_needs_no_job_once_the_land_is_known(client, finished):
    recipe, expected = small(palette="copper"), io.BytesIO()
    FORMATS["recipe.json"].write(Source(recipe), expected)
    assert client.get(recipe.link_to("recipe.json")).content == expected.getvalue()
    assert Render.objects.count() == 1


def test_a_file_that_cannot_be_made_says_why(client, broken_engine):
    assertContains(download(client, "heights.npy"), "ran out of memory", status_code=422)


def test_a_preview_needs_no_job_and_no_row(client):
    image = Image.open(io.BytesIO(client.get(small(width=7680).link_to("preview.webp")).content))
    assert image.format == "WEBP" and image.width < 1000
    assert nothing_is_stored()


def test_a_lost_thumbnail_is_made_again(client, finished, settings):
    assert "immutable" in client.get(thumbnail(finished.render, 400))["Cache-Control"]
    shutil.rmtree(settings.MEDIA_ROOT / "renders")
    assert client.get(thumbnail(finished.render, 400)).status_code == 404
    work()
    assert client.get(thumbnail(fresh(finished.render), 400)).status_code == 200


def test_a_lost_download_is_made_again(client, settings):
    before = download(client, "heights.npy").getvalue()
    shutil.rmtree(settings.MEDIA_ROOT / "renders")
    assert download(client, "heights.npy").getvalue() == before


def test_asking_for_a_file_that_a_job_never_had_loses_nothing(client):
    download(client, "heights.npy")
    render = Render.objects.get()
    assert client.get(stored(render, "picture.png")).status_code == 404
    assert (fresh(render).status, fresh(render).stored_claim) == (Status.DONE, render.stored_claim)


def test_a_failed_file_is_tried_again_only_when_asked(client, broken_engine):
    download(client, "model.stl")
    broken_engine.undo()
    address = small().link_to("model.stl")
    assertContains(client.get(address), "Try again", status_code=422)
    assert client.post(address, follow=True).status_code == 202
    work()
    assert client.get(address).status_code == 200


def test_the_page_offers_every_file(client):
    recipe = small(print_width=80)
    page = client.get(recipe.link)
    for name in FORMATS:
        assertContains(page, f'="{escape(recipe.link_to(name))}"')


def test_an_export_setting_makes_a_new_job_only_for_its_own_file(client):
    for name in "model.stl", "unity.zip":
        for recipe in small(), small(print_width=80), small(palette="copper"):
            client.get(recipe.link_to(name))
    assert sorted(Render.objects.values_list("product", flat=True)) == [
        "model.stl",
        "model.stl",
        "unity.zip",
    ]


@pytest.mark.parametrize("ending", [".", ")", "&utm_source=chat&fbclid=1"])
def test_a_files_address_survives_a_chat_program(client, ending):
    expected = download(client, "heights.npy").getvalue()
    address = small().link_to("heights.npy").replace("&", "&amp;") + ending
    assert client.get(address).getvalue() == expected


def test_a_link_with_a_misspelt_setting_gives_no_file(client):
    response = client.get(small().link_to("model.stl") + "&print_widht=80")
    assertContains(response, "<code>print_widht</code>", status_code=400)
    assert not Render.objects.exists()


def test_the_list_gives_sizes_that_are_exact_once_known(owner, finished):
    size = len(owner.get(small().link_to("picture.png")).getvalue())
    page = owner.get(finished.get_absolute_url()).content.decode()
    shown = float(re.search(r"PNG <small>([\d.]+) kB<", page)[1])
    assert shown == pytest.approx(size / 1000, rel=0.05)
    assert "NumPy <small>about " in page


@pytest.mark.parametrize(("view", "heading"), [("scene", "Wallpaper"), ("map", "Picture")])
def test_only_a_scene_is_listed_as_a_wallpaper(client, view, heading):
    assertContains(client.get(small(view=view).link), f'id="purpose-1">{heading}<')


@pytest.mark.parametrize(
    ("chosen", "others"),
    [({}, []), ({"towns": 2}, []), ({"print_width": 90}, ["3D print"])],
)
def test_only_the_groups_that_a_link_is_meant_for_start_open(client, chosen, others):
    page = client.get(small(**chosen).link).text
    assert re.findall(r" open>\s*<summary><h3[^>]*>([^<]+)", page) == others


LAND = Recipe("earthlike", "tiny", extent=4, size=33, width=64)


@pytest.mark.parametrize(
    ("recipe", "first"),
    [
        (LAND, "picture.png picture.jpg layers.zip"),
        (LAND.replace(view="map", towns=2), "picture.png map.pdf"),
        (LAND.replace(view="map", grid="hex"), "foundry.zip roll20.zip map.pdf"),
        (LAND.replace(view="wireframe"), "picture.png heightmap.png model.glb"),
        (level_of(LAND, "unity", "500", (0, 0)), "unity.zip godot.zip blender.zip"),
        (level_of(LAND, "unreal", "500", (0, 0)), "unreal.zip picture.png"),
    ],
)
def test_the_files_that_suit_what_was_made_come_first(client, recipe, first):
    section = client.get(recipe.link).text.partition('id="downloads"')[2].partition("<details")[0]
    assert re.findall(r'href="/l/[^"?]*/([^"?]+)', section) == first.split()


def test_the_list_says_what_was_chosen_and_warns_only_of_what_was_asked_for(owner):
    abyss = {"method": "diamond-square", "seed": "rep", "size": 129, "water": 0.95, "summit": 300}
    entry = submit(owner, **abyss)
    work()
    page = owner.get(entry.get_absolute_url())
    assertContains(page, "depth is limited to 300 m")
    assertContains(page, "Heights are exaggerated 2 times")
    assert "so the print is" not in page.text
    assertContains(owner.get(entry.recipe.replace(sea_depth="natural").link), "so the print is")


def test_a_setting_that_a_file_does_not_follow_is_named(client):
    address = small(tiles="2").link_to("heightmap.png")
    assertContains(client.get(address), "does not apply to heightmap.png", status_code=202)
    work()
    assert client.get(address)["Skerry-Ignored-Settings"] == "tiles"


def test_a_field_left_empty_takes_its_default(client):
    client.get(small().link_to("heightmap.png"))
    work()
    assert client.get(small().link_to("heightmap.png") + "&sea_depth=").status_code == 200
