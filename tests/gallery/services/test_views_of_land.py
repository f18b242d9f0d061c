import pytest
from pytest_django.asserts import assertContains

from gallery.models import Landscape, Render, Status
from tests.support.jobs import work
from tests.support.recipes import small


def tab(client, address, view):
    return next(t.address for t in client.get(address).context["tabs"] if t.recipe.view == view)


@pytest.mark.parametrize(
    "recipe",
    [
        small(palette="antique", contours="on"),
        small(view="scene", hour=7, aspect="portrait", framing="aerial", mist=0.4),
    ],
)
def test_a_tour_of_the_tabs_comes_back_to_the_same_picture(client, recipe):
    address = recipe.link
    for view in "wireframe", "scene", "contour", "map", recipe.view:
        address = tab(client, address, view)
    assert client.get(address).context["recipe"] == recipe


def test_an_entrys_tabs_keep_its_words_and_lead_back_to_it(stranger, published):
    address = tab(stranger, published.get_absolute_url(), "contour")
    work()
    page = stranger.get(address)
    assertContains(page, "Ultima Thule")
    assert page.context["render"].recipe == small(view="contour")
    assert tab(stranger, address, "map") == published.get_absolute_url()


def test_another_view_of_an_unlisted_entry_lends_a_stranger_no_words(stranger, finished):
    answer = stranger.get(finished.get_absolute_url(), {"view": "contour"})
    assert answer.url == small(view="contour").link


@pytest.mark.parametrize(
    ("recipe", "has_clouds"),
    [(small(), False), (small(view="clouds"), True), (small(method="spline-noise"), True)],
)
def test_clouds_are_offered_only_where_they_mean_something(client, recipe, has_clouds):
    assert (">Clouds<" in client.get(recipe.link).text.partition("Recipe</h2>")[0]) == has_clouds


def test_cancel_stops_a_tabs_job_for_the_one_who_started_it_and_goes_back(
    owner, stranger, finished
):
    other = small(view="contour").link
    assertContains(owner.get(other), "<button>Cancel</button>")
    for client, status in (stranger, Status.QUEUED), (owner, Status.CANCELLED):
        assert client.post("/cancel/", {"link": other}).url == finished.link
        assert Render.objects.get(link=other).status == status
    back = owner.post("/cancel/", {"link": other, "entry": finished.slug})
    assert back.url == finished.get_absolute_url()


def test_a_scenes_tilt_is_not_carried_into_a_plot(owner):
    owner.post("/regenerate/", {"link": small(view="scene", tilt=2).link, "view": "surface"})
    assert Landscape.objects.get().recipe == small(view="surface")
