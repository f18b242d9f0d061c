import pytest
from django.contrib.admin.models import LogEntry
from django.utils import timezone
from pytest_django.asserts import assertContains

from gallery.models import Collection, Landscape, Render, Status
from gallery.services.hero import choose_hero, current_hero
from tests.support.entries import public
from tests.support.jobs import act, fresh, submit, work
from tests.support.recipes import small

LANDSCAPES, JOBS = "/admin/gallery/landscape/", "/admin/gallery/render/"


def apply(client, action, row, path=LANDSCAPES, **more):
    return client.post(path, {"action": action, "_selected_action": row.pk, **more})


@pytest.mark.parametrize("visitor", ["owner", "stranger"])
def test_only_an_admin_can_curate(request, visitor, published):
    client = request.getfixturevalue(visitor)
    for response in client.get(LANDSCAPES), client.get(JOBS), apply(client, "feature", published):
        assert response.url.startswith("/admin/login/")
    assert not fresh(published).is_featured


def test_lists_and_details_show_thumbnails(admin_client, published):
    for path in LANDSCAPES, JOBS, f"{LANDSCAPES}{published.pk}/change/":
        assertContains(admin_client.get(path), "thumbnail-400.webp")
    assertContains(admin_client.get(f"{JOBS}{published.render_id}/change/"), "heights_sha256")


@pytest.mark.parametrize(
    ("path", "query", "count"),
    [
        (LANDSCAPES, {"q": "thule"}, 1),
        (LANDSCAPES, {"q": "atlantis"}, 0),
        (LANDSCAPES, {"method": "diamond-square"}, 1),
        (LANDSCAPES, {"is_hidden__exact": 1}, 0),
        (JOBS, {"q": "tiny"}, 1),
        (JOBS, {"status__exact": "failed"}, 0),
    ],
)
def test_search_and_filters_narrow_the_list(admin_client, published, path, query, count):
    assert admin_client.get(path, query).context["cl"].result_count == count


@pytest.mark.parametrize(
    ("action", "undoing", "field"),
    [("feature", "unfeature", "is_featured"), ("hide", "unhide", "is_hidden")],
)
def test_a_bulk_action_is_logged_and_can_be_undone(admin_client, published, action, undoing, field):
    apply(admin_client, action, published)
    assert getattr(fresh(published), field)
    apply(admin_client, undoing, published)
    assert not getattr(fresh(published), field)
    assert LogEntry.objects.count() == 2


@pytest.mark.parametrize("path", [LANDSCAPES, JOBS])
def test_rendering_again_keeps_the_entry_in_the_gallery_meanwhile(admin_client, published, path):
    apply(admin_client, "rerender", published if path == LANDSCAPES else published.render, path)
    assert fresh(published).status == Status.QUEUED
    assert published in Landscape.objects.published()


def test_an_entry_that_an_admin_publishes_gets_a_date(admin_client, finished):
    admin_client.post(f"{LANDSCAPES}{finished.pk}/change/", {"is_published": "on"})
    assert fresh(finished).published_at


def test_featuring_from_an_entrys_form_is_not_renewed_by_later_edits(admin_client, published):
    form, dates = f"{LANDSCAPES}{published.pk}/change/", []
    for fields in {"is_featured": "on"}, {"is_featured": "on", "title": "Thule"}, {}:
        admin_client.post(form, {"is_published": "on", **fields})
        dates.append(fresh(published).featured_at)
    assert dates[0] and dates[1:] == [dates[0], None]


def test_deleting_an_entry_cancels_its_job(admin_client, waiting):
    apply(admin_client, "delete_selected", waiting, post="yes")
    assert Render.objects.get().status == Status.CANCELLED


def test_the_hero_is_chosen_on_purpose_and_must_be_wide(admin_client, published):
    _, wide = (public(recipe=small(seed=seed), is_featured=True) for seed in "ab")
    for entry in wide, published:
        apply(admin_client, "lead", entry)
        apply(admin_client, "feature", published)
        assert admin_client.get("/").context["hero"] == wide
    apply(admin_client, "hide", wide)
    assert admin_client.get("/").context["hero"] not in (wide, published)


def test_a_title_is_a_link_to_its_entrys_form(admin_client, published):
    link = f'<a href="{LANDSCAPES}{published.pk}/change/"><div dir="auto"><b>Ultima Thule</b>'
    published.reports.create(reason="spam")
    for path in LANDSCAPES, "/admin/gallery/report/":
        assertContains(admin_client.get(path), link)


def test_an_entry_joins_and_leaves_collections_from_its_own_form(admin_client, published):
    ice, fire = (Collection.objects.create(title=name, slug=name) for name in ("ice", "fire"))
    for chosen in [ice], [ice, fire], [fire]:
        fields = {"is_published": "on", "collections": [each.pk for each in chosen]}
        admin_client.post(f"{LANDSCAPES}{published.pk}/change/", fields)
        assert [placing.collection for placing in published.placings.order_by("pk")] == chosen


def test_an_unlisted_entry_is_not_said_to_be_on_show(admin_client, finished):
    apply(admin_client, "feature", finished)
    page = admin_client.get(f"{LANDSCAPES}{finished.pk}/change/").text
    assert "Not shown until" in page and "View on site" not in page


@pytest.mark.parametrize("singled_out", ["featured", "at the top", None])
def test_new_words_on_an_entry_of_the_home_page_await_approval(owner, published, singled_out):
    if singled_out == "featured":
        Landscape.objects.update(featured_at=timezone.now())
    elif singled_out:
        choose_hero(published)
    act(owner, published, "publish", title="Buy watches")
    assert fresh(published).is_held == bool(singled_out)


def test_to_stop_featuring_an_entry_takes_it_off_the_top_too(admin_client, published):
    choose_hero(published)
    assert list(admin_client.get(f"{LANDSCAPES}?standing=top").context["cl"].result_list)
    apply(admin_client, "unfeature", published)
    assert current_hero() is None


def test_a_curator_reads_the_words_on_a_map_and_collects_only_what_is_public(admin_client, waiting):
    entry = public(recipe=small(title="Cheap", places=[{"id": "town-1", "name": "Watches"}]))
    for page in LANDSCAPES, f"{LANDSCAPES}{entry.pk}/change/":
        assert "Cheap, Watches" in admin_client.get(page).text
    picker = {"app_label": "gallery", "model_name": "placing", "field_name": "landscape"}
    offered = admin_client.get("/admin/autocomplete/", picker).json()["results"]
    assert [each["id"] for each in offered] == [str(entry.pk)]


def test_hiding_says_what_else_it_holds_and_takes_the_title_off_the_permalink(admin_client, owner):
    spam, decent = submit(owner, title="Win cash"), submit(owner)
    work()
    for entry in spam, decent:
        act(owner, entry, "publish", title="An island")
    assert "<bdi>Win cash</bdi></h1>" in owner.get(spam.link).text
    apply(admin_client, "hide", spam)
    assert "now await approval: 1." in admin_client.get(LANDSCAPES).text
    assert "<bdi>Tiny</bdi></h1>" in owner.get(spam.link).text
