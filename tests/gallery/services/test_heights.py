"""For each way of sharing and withdrawing an upload: who can open what, and what they are told."""

import html

import pytest
from django.test import Client

from gallery.models import Landscape, Upload
from tests.gallery.views.test_uploads import bring, grow
from tests.support.entries import PASSWORD, listed, person, set_options, signed_in
from tests.support.heightmaps import land_m
from tests.support.jobs import act, fresh, work

WORDS = {"title": "The original", "credit": "My own work"}
REMIX_WORDS = {"title": "The remix", "description": "An evening's writing", "credit": "Theirs"}
UPLOADS = "/admin/gallery/upload/"


class Story:
    """Someone brings a file and makes it public, and someone else publishes a remix of it."""

    def __init__(self, sharing, curator):
        self.owner, self.remixer, self.stranger = signed_in(person()), Client(), Client()
        self.curator = curator
        self.upload = bring(self.owner, land_m().tobytes(), "secret-name.r32")
        self.page = self.upload.get_absolute_url()
        self.entry = grow(self.owner, self.upload)
        if "share" in sharing:
            self.owner.post(self.page + "share/", {"shared": "on"})
        if "publish" in sharing:
            act(self.owner, self.entry, "publish", **WORDS)
        self.remix = grow(self.remixer, self.upload)
        act(self.remixer, self.remix, "publish", **REMIX_WORDS)

    def unpublish(self):
        act(self.owner, self.entry, "unpublish")

    def reword_under_a_hold(self):
        set_options(needs_approval=True)
        act(self.owner, self.entry, "publish", **WORDS, tags="new")

    def delete_entry(self):
        act(self.owner, self.entry, "delete")

    def close_account(self):
        self.owner.post("/account/delete/", {"password": PASSWORD})

    def hide_entry(self):
        hiding = {"action": "hide", "_selected_action": self.entry.pk}
        self.curator.post("/admin/gallery/landscape/", hiding)

    def read_again(self):
        self.owner.post(self.page + "read/", {"unit": "feet"})
        work()

    def make_private(self):
        assert "1 landscape of other people depends" in self.owner.get(self.page).text
        self.owner.post(self.page + "share/")

    def share_again(self):
        self.owner.post(self.page + "share/", {"shared": "on"})

    def delete_upload(self):
        assert "(1 of other people)" in self.owner.get(self.page).text
        self.owner.post(self.page + "delete/")

    def curator_makes_private(self):
        action = {"action": "make_private", "_selected_action": self.upload.pk}
        assert "1 landscape of other people" in self.curator.post(UPLOADS, action).text
        self.curator.post(UPLOADS, {**action, "is_sure": "on"})

    def curator_deletes(self):
        path = f"{UPLOADS}{self.upload.pk}/delete/"
        assert "1 of them other people" in self.curator.get(path).text
        self.curator.post(path, {"post": "yes"})


def told(client, path):
    page = client.get(path, follow=True)
    return page.status_code, html.unescape(page.text)


OPEN, PRIVATE = "Anyone with a link can open this land", "Its heightmap is private"
EARLIER = "can still open an earlier reading"
GONE = (404, "nothing at this address")
TABLE = {  # what the upload's page tells its owner, and why the remixer has lost the heights
    "unpublish": ((200, OPEN), None),
    "reword_under_a_hold": ((200, OPEN), None),
    "delete_entry": ((200, OPEN), None),
    "close_account": (GONE, None),
    "hide_entry": ((200, OPEN), None),
    "read_again": ((200, EARLIER), None),
    "make_private": ((200, PRIVATE), "has made it private"),
    "make_private share_again": ((200, OPEN), None),
    "read_again make_private": ((200, PRIVATE), "has made it private"),
    "delete_upload": (GONE, "has deleted it"),
    "read_again delete_upload": (GONE, "has deleted it"),
    "curator_makes_private": ((200, PRIVATE), "A curator has withdrawn"),
    "curator_deletes": (GONE, "A curator has withdrawn"),
}


@pytest.mark.parametrize("moves", TABLE)
@pytest.mark.parametrize("sharing", ["share", "publish"])
@pytest.mark.sweep
def test_who_can_open_what_and_what_each_is_told(admin_client, sharing, moves):
    story, ((status, words), loss) = Story(sharing, admin_client), TABLE[moves]
    for move in moves.split():
        getattr(story, move)()
    remix, link = story.remix.get_absolute_url(), story.remix.link
    answer, text = told(story.owner, story.page)
    assert answer == status and words in text
    assert told(story.stranger, story.page)[0] == 404
    assert (story.remix in listed(story.stranger)) == (not loss)

    act(story.remixer, story.remix, "unpublish")  # so that it does not keep the heights public
    answer, text = told(story.remixer, remix)
    assert answer == (404 if loss else 200) and REMIX_WORDS["description"] in text
    assert (loss or "The remix") in text and "You deleted" not in text
    for path in link, remix, f"/embed{remix}":
        assert told(story.stranger, path)[0] == (404 if loss else 200)
    if loss:
        assert told(story.owner, link)[0] == (200 if status == 200 else 404)


@pytest.mark.parametrize("is_deleted", [False, True])
def test_an_unlisted_entry_tells_a_stranger_nothing_of_its_private_file(owner, is_deleted):
    entry = grow(owner, upload := bring(owner))
    if is_deleted:
        owner.post(upload.get_absolute_url() + "delete/")
        assert "You deleted your upload" in told(owner, entry.get_absolute_url())[1]
    page = entry.get_absolute_url()
    opening = Client().post("/create/open/", {"link": f"http://testserver{page}"})
    for answer in Client().get(page), Client().get(f"/embed{page}"), opening:
        assert answer.status_code >= 400 and upload.heightmap not in answer.text


def test_bringing_ones_own_shared_file_again_blames_nobody_else(owner):
    first = bring(owner)
    owner.post(first.get_absolute_url() + "share/", {"shared": "on"})
    second = bring(owner).get_absolute_url()
    assert OPEN in told(owner, second)[1]
    assert "that stays" in owner.post(first.get_absolute_url() + "delete/", follow=True).text
    assert OPEN in told(owner, second)[1] and told(Client(), first.link)[0] == 200
    owner.post(second + "share/")
    assert told(Client(), first.link)[0] == 404


def test_a_hide_closes_heights_that_nobody_else_uses(owner, admin_client):
    entry = grow(owner, bring(owner))
    act(owner, entry, "publish", **WORDS)
    admin_client.post("/admin/gallery/landscape/", {"action": "hide", "_selected_action": entry.pk})
    assert fresh(entry).is_hidden and told(Client(), entry.link)[0] == 404


def test_closing_an_account_takes_the_uploads_that_nobody_else_uses():
    owner = signed_in(person())
    act(owner, grow(owner, bring(owner)), "publish", **WORDS)
    owner.post("/account/delete/", {"password": PASSWORD})
    assert not (Upload.objects.exists() or Landscape.objects.exists())
