import pytest
from pytest_django.asserts import assertContains, assertNotContains

from gallery.models import Landscape, Render, Status
from generator.explorer.viewpoints import placing_of
from tests.support.jobs import act, claim, fresh, request, submit, work
from tests.support.recipes import small

ACTIONS = ["publish", "unpublish", "cancel", "retry", "delete"]
POLL = {"HX-Request": "true", "HX-Target": "progress"}


def page_of(client, entry, **options):
    return client.get(entry.get_absolute_url(), **options)


def test_the_page_shows_the_place_then_the_progress_then_the_picture(owner):
    request(seed="earlier")
    claim()
    entry = submit(owner)
    assertContains(page_of(owner, entry), "Place 2 in the queue")
    claim().row.update(stage="Drawing", progress=0.62)
    for shown in "Drawing", 'value="62"':
        assertContains(page_of(owner, entry, headers=POLL), shown)
    Render.objects.update(status=Status.QUEUED)
    work()
    assert page_of(owner, entry, headers=POLL)["HX-Refresh"] == "true"
    for shown in 'id="picture"', "Summit", "Fractal dimension", "Copy link", "heights.npy":
        assertContains(page_of(owner, entry), shown)


def test_the_page_says_when_no_worker_is_running(owner, waiting):
    assertContains(page_of(owner, waiting), "No worker is running")


@pytest.mark.parametrize("visitor", ["stranger", "admin_client"])
def test_others_see_an_unlisted_landscape_only_as_its_permalink(request, visitor, owner, published):
    act(owner, published, "unpublish")
    page = page_of(request.getfixturevalue(visitor), published, follow=True)
    assert page.redirect_chain == [(published.link, 302)]
    assertNotContains(page, "Ultima Thule")


@pytest.mark.parametrize("visitor", ["stranger", "admin_client"])
def test_others_see_a_published_landscape_and_can_change_nothing(request, visitor, published):
    client, before = request.getfixturevalue(visitor), list(Landscape.objects.values())
    page = page_of(client, published)
    assertContains(page, "Ultima Thule")
    for action in ACTIONS:
        assertNotContains(page, f"/{action}/")
        assert act(client, published, action, title="Mine now").status_code == 404
    assert list(Landscape.objects.values()) == before


@pytest.mark.parametrize("action", ACTIONS)
def test_following_a_link_changes_nothing(owner, waiting, action):
    assert owner.get(f"{waiting.get_absolute_url()}{action}/").status_code == 405


def test_the_owner_can_edit_the_words_and_they_are_escaped(owner, stranger, published):
    act(owner, published, "publish", title="<b>Hy</b>\x00 Brasil", tags="Fog; fog, #West")
    page = page_of(stranger, published)
    assertContains(page, "&lt;b&gt;Hy&lt;/b&gt; Brasil")
    assert fresh(published).tag_list == ["fog", "west"]
    assert fresh(published).published_at == published.published_at


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"title": " "}, "required"),
        ({"title": "x" * 101}, "at most 100"),
        ({"title": "x", "tags": ",".join("abcdefghijk")}, "at most 10 tags"),
        ({"title": "x", "tags": "y" * 31}, "at most 30"),
    ],
)
def test_bad_words_are_refused_and_the_rest_is_kept(owner, finished, fields, cause):
    page = act(owner, finished, "publish", description="Typed with care", **fields)
    for shown in cause, "Typed with care":
        assertContains(page, shown, status_code=400)
    assert not fresh(finished).is_published


def test_publishing_again_does_not_undo_a_curators_hiding(owner, stranger, published):
    Landscape.objects.update(is_hidden=True)
    act(owner, published, "publish", title="Back again")
    assert page_of(stranger, published).status_code == 404
    assertContains(page_of(owner, published), "A curator has taken this entry out")


def test_a_cancelled_job_does_not_run_until_it_is_retried(owner, waiting):
    act(owner, waiting, "cancel")
    work()
    assertContains(page_of(owner, waiting), "Cancelled")
    act(owner, waiting, "retry")
    work()
    assert fresh(waiting).status == Status.DONE


def test_a_failed_job_says_why_and_can_be_retried(owner, waiting, broken_engine):
    work()
    assertContains(page_of(owner, waiting), "ran out of memory")
    broken_engine.undo()
    act(owner, waiting, "retry")
    work()
    assert fresh(waiting).status == Status.DONE


@pytest.mark.parametrize("action", ["cancel", "delete"])
def test_a_shared_job_goes_on_until_everyone_has_left_it(owner, stranger, waiting, action):
    theirs = submit(stranger)
    assert theirs != waiting and theirs.render == waiting.render
    act(owner, waiting, action)
    assert fresh(theirs).status == Status.QUEUED
    act(stranger, theirs, action)
    assert Render.objects.get().status == Status.CANCELLED


def test_deleting_an_entry_leaves_anothers_picture(owner, stranger, finished):
    theirs = submit(stranger)
    act(owner, finished, "delete")
    assert Landscape.objects.get() == theirs
    assert stranger.get(theirs.recipe.link_to("picture.png")).status_code == 200


def test_regenerating_with_a_new_seed_keeps_the_settings(stranger):
    stranger.post("/regenerate/", {"link": small(hurst=0.5).link, "seed": ""})
    recipe = Landscape.objects.get().recipe
    assert recipe.seed != "tiny" and recipe.replace(seed="tiny") == small(hurst=0.5)


def test_regenerating_in_another_view_or_size_keeps_the_land(stranger):
    stranger.post("/regenerate/", {"link": small(hurst=0.5).link, "view": "clouds", "size": 65})
    assert Landscape.objects.get().recipe == small(hurst=0.5, view="clouds", size=65)


def test_fitting_a_scene_to_a_screen_keeps_its_camera(stranger):
    wide = small(method="earthlike", view="scene", extent=4)
    stranger.post("/regenerate/", {"link": wide.link, "screen": "64x140"})
    tall = Landscape.objects.get().recipe
    assert (tall.width, tall.height) == (64, 140)
    assert all(tall.settings[name] == placing_of(wide)[name] for name in ("sun", "lens", "tilt"))


def test_a_double_click_on_delete_ends_well(owner, finished):
    assert [act(owner, finished, "delete").url for _ in range(2)] == ["/mine/", "/mine/"]
    assert owner.get("/mine/").text.count("Deleted.") == 1


@pytest.mark.parametrize("title", ["\u200b", "\u3164 \u2800", "\u0301"])
def test_a_title_must_be_visible(owner, finished, title):
    assert act(owner, finished, "publish", title=title).status_code == 400


@pytest.mark.parametrize("path", ["/l/1/midpoint/a%E2%80%AEb/", "/gallery/?q=a%E2%80%AEb"])
def test_nobodys_text_can_turn_a_pages_title_round(client, path):
    assert "\u202e" not in client.get(path).text.partition("</title>")[0]
