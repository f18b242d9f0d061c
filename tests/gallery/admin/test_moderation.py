import re

import pytest
from django.contrib.admin.models import LogEntry
from django.contrib.auth import get_user
from django.contrib.auth.models import Permission
from pytest_django.asserts import assertContains, assertNotContains

from gallery.models import Collection, Landscape, Report
from tests.support.entries import listed, person, public, set_options, signed_in
from tests.support.jobs import act, fresh

REPORTS, LOG = "/admin/gallery/report/", "/admin/admin/logentry/"
LANDSCAPES = "/admin/gallery/landscape/"


def apply(client, path, action, *rows, **more):
    chosen = [row.pk for row in rows]
    return client.post(path, {"action": action, "_selected_action": chosen, **more}, follow=True)


def rows_on(client, path, **query):
    return list(client.get(path, query).context["cl"].result_list)


@pytest.fixture
def reported(owner, stranger):
    entry = public()
    for client in owner, stranger:
        act(client, entry, "report", reason="spam", note="Sells things")
    return entry


def test_hiding_from_the_queue_closes_all_of_an_entrys_reports(admin_client, client, reported):
    for shown in "Ultima Thule", "Sells things", "thumbnail-400.webp":
        assertContains(admin_client.get(REPORTS), shown)
    apply(admin_client, REPORTS, "hide", Report.objects.first())
    assert listed(client) == rows_on(admin_client, REPORTS) == []
    assert len(rows_on(admin_client, REPORTS, outcome="hidden")) == 2
    assertContains(admin_client.get(LOG), "Hidden after a report")


def test_dismissing_closes_one_report_and_leaves_the_entry(admin_client, client, reported):
    first, second = Report.objects.order_by("pk")
    apply(admin_client, REPORTS, "dismiss", first)
    assert rows_on(admin_client, REPORTS) == [second] and listed(client) == [reported]


@pytest.mark.parametrize(
    ("granted", "may_hide"),
    [(["change_report"], False), (["change_report", "change_landscape"], True)],
)
def test_hiding_from_the_queue_takes_the_right_to_change_entries(reported, granted, may_hide):
    curator = person(is_staff=True)
    curator.user_permissions.set(Permission.objects.filter(codename__in=granted))
    apply(signed_in(curator), REPORTS, "hide", *Report.objects.all())
    assert fresh(reported).is_hidden == may_hide


def test_the_log_cannot_be_altered(admin_client, reported):
    apply(admin_client, LANDSCAPES, "hide", reported)
    line = LogEntry.objects.get()
    for action in "change", "delete":
        assert admin_client.post(f"{LOG}{line.pk}/{action}/", {"post": "yes"}).status_code == 403


def test_a_held_entry_arrives_at_the_top_when_it_is_approved(owner, admin_client, finished):
    set_options(needs_approval=True)
    act(owner, finished, "publish", title="Held")
    later = public("Later")
    assert listed(owner) == [later]
    assertContains(owner.get(finished.get_absolute_url()), "Awaiting approval")
    assert rows_on(admin_client, LANDSCAPES, standing="held") == [finished]
    apply(admin_client, LANDSCAPES, "approve", finished)
    assert listed(owner) == [finished, later]


def test_new_words_need_approval_again_and_the_same_words_do_not():
    ada = person()
    client, entry = signed_in(ada), public(owner=ada)
    set_options(needs_approval=True)
    act(client, entry, "unpublish")
    act(client, entry, "publish", title=entry.title)
    assert fresh(entry).is_public
    for _ in range(2):
        act(client, entry, "publish", title="Something else")
        assert not fresh(entry).is_public


def test_words_changed_while_the_curator_reads_the_list_are_not_approved(admin_client):
    set_options(needs_approval=True)
    ada = person()
    changed, same = public(owner=ada, is_held=True), public(is_held=True)
    [listed_at] = re.findall('name="listed_at" value="(.+?)"', admin_client.get(LANDSCAPES).text)
    act(signed_in(ada), changed, "publish", title="Cheap watches")
    page = apply(admin_client, LANDSCAPES, "approve", changed, same, listed_at=listed_at)
    assertContains(page, "while you were reading: 1")
    assert listed(admin_client) == [same]


def test_the_desk_counts_what_is_waiting(admin_client, reported):
    public(is_held=True)
    page = admin_client.get("/admin/")
    assertContains(page, "Open reports</a></th><td>2<")
    assertContains(page, "awaiting approval</a></th><td>1<")


def test_a_collection_keeps_the_order_that_its_curator_chose(admin_client, client):
    shelf = Collection.objects.create(title="Ice", slug="ice")
    first, second, third = public(), public(), public()
    for entry in second, third, first, second:
        apply(admin_client, LANDSCAPES, "collect", entry, collection=shelf.pk)
    assert client.get("/collections/ice/").context["entries"] == [second, third, first]
    shelf.placings.filter(landscape=first).update(position=15)
    assert client.get("/collections/ice/").context["entries"] == [second, first, third]
    assert client.get("/").context["collection_cards"] == [(shelf, [second, first, third], 3)]
    assertContains(admin_client.get(f"/admin/gallery/collection/{shelf.pk}/change/"), "thumbnail")


def test_collecting_says_why_it_cannot(admin_client, monkeypatch):
    monkeypatch.setattr("gallery.services.collections.LARGEST_COLLECTION", 1)
    shelf, entries = Collection.objects.create(title="Ice", slug="ice"), [public(), public()]
    assertContains(apply(admin_client, LANDSCAPES, "collect", *entries), "Choose a collection")
    page = apply(admin_client, LANDSCAPES, "collect", *entries, collection=shelf.pk)
    assertContains(page, "at most 1")
    assert not shelf.placings.exists()


def test_an_unpublished_collection_is_shown_nowhere(client):
    shelf = Collection.objects.create(title="Secret", slug="secret", is_published=False)
    shelf.placings.create(landscape=public())
    for path in "/", "/collections/":
        assertNotContains(client.get(path), "Secret")
    assert client.get("/collections/secret/").status_code == 404


def test_deleting_an_entry_is_logged(admin_client, reported):
    apply(admin_client, LANDSCAPES, "delete_selected", reported, post="yes")
    assert not Landscape.objects.exists()
    assertContains(admin_client.get(LOG), "Deleted.")


def test_shutting_an_account_signs_it_out_and_hides_its_entries(admin_client, admin_user):
    spammer, innocent = person("किरण"), public(owner=admin_user)
    client, _ = signed_in(spammer), public(owner=spammer)
    apply(admin_client, "/admin/auth/user/", "shut", spammer, admin_user)
    assert listed(client) == [innocent] and get_user(client).is_anonymous
    again = {"is_active": "on", "date_joined_0": "2025-01-01", "date_joined_1": "00:00"}
    admin_client.post(f"/admin/auth/user/{spammer.pk}/change/", again)
    assert fresh(spammer).is_active
