import re
import smtplib
from datetime import timedelta

import pytest
from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains, assertRedirects

from gallery.models import Landscape, Like, Render, Status
from tests.support.entries import PASSWORD, listed, person, public, set_options, signed_in
from tests.support.jobs import act, fresh, submit

NEW_PASSWORD = {"new_password1": "schist-and-shale", "new_password2": "schist-and-shale"}


def sign_up(client, name="ada", **fields):
    typed = {"username": name, "password1": PASSWORD, "password2": PASSWORD, **fields}
    return client.post("/account/sign-up/", typed)


def sign_in(client, name="ada", password=PASSWORD, address="127.0.0.1", **fields):
    typed = {"username": name, "password": password, **fields}
    return client.post("/account/sign-in/", typed, REMOTE_ADDR=address)


def reset_link(client, mailoutbox):
    client.post("/account/reset/", {"email": "ADA@example.org"})
    return re.search(r"https?://\S+", mailoutbox[-1].body)[0]


def test_signing_up_adopts_earlier_work_and_nobody_elses(owner, stranger, waiting):
    theirs = submit(stranger)
    sign_up(owner)
    other_device = Client()
    sign_in(other_device)
    assert listed(other_device, "/mine/") == [waiting]
    assert listed(stranger, "/mine/") == [theirs]


def test_signing_in_adopts_too_and_signing_out_leaves_the_browser_nothing(owner, waiting):
    ada = person()
    sign_in(owner)
    assert fresh(waiting).owner == ada
    owner.post("/account/sign-out/")
    assert listed(owner, "/mine/") == []
    assert act(owner, waiting, "delete").url.startswith("/account/sign-in/") and fresh(waiting)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"name": "ADA"}, "That name is taken"),
        ({"name": "ÉMILE"}, "That name is taken"),
        ({"name": "bo", "email": "ADA@example.org"}, "Another account has that address"),
        ({"name": "\u3164"}, "letters and digits"),
        ({"name": "ada lovelace"}, "no spaces"),
        ({"name": "../admin"}, "letters and digits"),
        ({"name": "."}, "letters and digits"),
        ({"name": "x" * 31}, "at most 30"),
        ({"name": "bo", "email": "bo@"}, "valid email"),
        ({"name": "bo", "password2": "other"}, "didn’t match"),
        ({"name": "bo", "password1": "password", "password2": "password"}, "too common"),
    ],
)
def test_a_bad_sign_up_names_its_fault(client, fields, cause):
    for name in "ada", "émile":
        person(name, email=f"{name}@example.org", date_joined=timezone.now() - timedelta(hours=1))
    assertContains(sign_up(client, **fields), cause, status_code=400)
    assert User.objects.count() == 2


@pytest.mark.parametrize("name", ["Þóra", "ليلى", "山田", "किरण", "o.brien-2"])
def test_a_name_in_any_script_gets_a_profile(client, name):
    sign_up(client, name)
    assertContains(client.get(f"/people/{name}/"), name)


def test_closing_registration_stops_new_accounts_and_nothing_else(client):
    person()
    set_options(allows_sign_up=False)
    assertContains(sign_up(client, "bo"), "no new accounts", status_code=403)
    for path in "/mine/", "/account/sign-in/":
        assertNotContains(client.get(path), "/account/sign-up/")
    assert submit(client)
    sign_in(client)
    assert get_user(client).username == "ada"


@pytest.mark.parametrize("typed", ["ada", " Ada ", "ADA@example.org"])
def test_one_signs_in_by_name_or_email_in_any_case(client, typed):
    ada = person(email="ada@example.org")
    sign_in(client, typed)
    assert get_user(client) == ada


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/about/", "/about/"), ("//example.org", "/mine/")]
)
def test_one_is_sent_on_only_within_the_site(wanted, reached):
    assertRedirects(sign_up(Client(), next=wanted), reached)
    assertRedirects(sign_in(Client(), next=wanted), reached)


def test_wrong_passwords_add_up_however_the_name_is_typed(client, settings):
    settings.AXES_FAILURE_LIMIT = 3
    ada = person(email="ada@example.org")
    statuses = [sign_in(client, n, "wrong").status_code for n in ("ada", "ADA", "ada@example.org")]
    assert statuses == [400, 400, 429]
    assert sign_in(client).status_code == 429 and get_user(client).is_anonymous
    sign_in(client, address="127.0.0.2")
    assert get_user(client) == ada


def test_trying_many_names_is_throttled_too(client, settings):
    settings.HOURLY_LIMITS = {**settings.HOURLY_LIMITS, "sign-in": 2}
    assert [sign_in(client, name).status_code for name in "abc"] == [400, 400, 429]


def test_a_reset_link_works_once_and_ends_a_lockout(client, mailoutbox, settings):
    settings.AXES_FAILURE_LIMIT = 1
    ada = person(email="ada@example.org")
    assert sign_in(client, password="forgotten").status_code == 429
    link = reset_link(client, mailoutbox)
    client.post(client.get(link).url, NEW_PASSWORD)
    assert get_user(client) == ada
    assertContains(Client().get(link), "That link is spent")
    assertRedirects(sign_in(Client(), password=NEW_PASSWORD["new_password1"]), "/mine/")


def test_a_reset_link_has_the_public_address(client, mailoutbox, settings):
    settings.SITE_URL, settings.SENDS_EMAIL = "https://skerry.example", True
    person(email="ada@example.org")
    assert reset_link(client, mailoutbox).startswith("https://skerry.example/account/reset/")


def test_asking_for_a_reset_does_not_tell_who_has_an_account(mailoutbox):
    person(email="ada@example.org")
    pages = [
        Client().post("/account/reset/", {"email": f"{name}@example.org"}, follow=True)
        for name in ("ada", "bo")
    ]
    for page in pages:
        assertContains(page, "If an account has that address")
    assert [message.to for message in mailoutbox] == [["ada@example.org"]]


def test_changing_the_password_signs_other_devices_out():
    ada = person()
    here, there = signed_in(ada), signed_in(ada)
    here.post("/account/password/", {"old_password": PASSWORD, **NEW_PASSWORD})
    assert get_user(here) == ada and get_user(there).is_anonymous


@pytest.mark.parametrize("path", ["/account/", "/account/delete/"])
def test_changing_or_deleting_an_account_takes_its_password(path):
    ada = person()
    page = signed_in(ada).post(path, {"email": "new@example.org", "password": "guess"})
    assertContains(page, "not your password", status_code=400)
    assert fresh(ada).email == ""


def test_the_email_can_be_changed_and_is_never_shown(client):
    ada = person()
    entry = public(owner=ada)
    signed_in(ada).post("/account/", {"email": "ada@example.org", "password": PASSWORD})
    assert fresh(ada).email == "ada@example.org"
    for path in "/people/ada/", "/feed.atom", entry.get_absolute_url():
        assertNotContains(client.get(path), "example.org")


def test_deleting_an_account_takes_what_is_its_own_and_leaves_remixes():
    ada = person()
    client, original = signed_in(ada), public(owner=ada)
    remix = public("Remix", parent=original, parent_link=original.link, owner=person("bo"))
    act(client, remix, "like")
    job = submit(client, seed="unfinished").render
    client.post("/account/delete/", {"password": PASSWORD})
    assert get_user(client).is_anonymous and client.get("/people/ada/").status_code == 404
    assert Landscape.objects.get() == remix
    assert fresh(remix).like_count == Like.objects.count() == 0
    assert Render.objects.get(pk=job.pk).status == Status.CANCELLED


def test_a_curator_cannot_delete_the_account_that_their_log_hangs_on():
    curator = person(is_staff=True)
    page = signed_in(curator).post("/account/delete/", {"password": PASSWORD})
    assertContains(page, "cannot be deleted here", status_code=400)


def test_a_profile_lists_that_persons_public_entries_alone():
    ada = person()
    shown = public(owner=ada)
    public(owner=ada, is_published=False), public(owner=person("bo"))
    assert listed(signed_in(ada), "/people/ada/") == [shown]


def test_a_shut_accounts_name_is_shown_nowhere(client):
    entry = public(owner=person("rudeword", is_active=False))
    for path in "/", "/gallery/", "/feed.atom", "/api/v1/landscapes", entry.get_absolute_url():
        assertNotContains(client.get(path), "rudeword")
    assert client.get("/people/rudeword/").status_code == 404


def test_a_public_site_without_mail_makes_no_reset_link_and_says_so(client, mailoutbox, settings):
    settings.SITE_URL = "https://skerry.example"
    person(email="ada@example.org")
    page = client.post("/account/reset/", {"email": "ada@example.org"}, follow=True)
    assert "sends no email" in page.text and "on its way" not in page.text and not mailoutbox


def test_a_refusal_by_the_mail_server_is_not_called_a_success(client, settings, monkeypatch):
    def refuse(*_):
        raise smtplib.SMTPAuthenticationError(535, b"No")

    settings.SENDS_EMAIL = True
    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
    person(email="ada@example.org")
    page = client.post("/account/reset/", {"email": "ada@example.org"}, follow=True)
    assertContains(page, "no link was sent", status_code=503)


def test_a_double_click_on_sign_up_signs_in_once_and_helps_no_guesser():
    first, second, guesser = Client(), Client(), Client()  # the first answer's cookies never land
    assert sign_up(first).url == sign_up(second).url == "/mine/"
    assert get_user(second) == User.objects.get()
    other = {"password1": "schist-and-shale", "password2": "schist-and-shale"}
    assertContains(sign_up(guesser, **other), "That name is taken", status_code=400)


def test_an_address_cannot_be_taken_later_either():
    person(email="ada@example.org")
    typed = {"email": "Ada@example.org", "password": PASSWORD}
    assert signed_in(person("bo")).post("/account/", typed).status_code == 400


def test_learning_that_an_address_is_in_use_takes_a_sound_form_and_a_scarce_try(client, settings):
    settings.HOURLY_LIMITS = {**settings.HOURLY_LIMITS, "sign-up": 1, "mail": 1}
    person(email="ada@example.org")
    member, asked = signed_in(person("cy")), {"email": "ada@example.org"}
    for ask in (
        lambda password: sign_up(client, "bo", password2=password, **asked),
        lambda password: member.post("/account/", {"password": password, **asked}),
    ):
        answers = [ask(password) for password in ("wrong", PASSWORD, PASSWORD)]
        told = [(answer.status_code, "Another account" in answer.text) for answer in answers]
        assert told == [(400, False), (400, True), (429, False)]


def test_older_accounts_that_share_an_address_each_sign_in_by_it():
    ada = person(email="both@example.org")
    bo = User.objects.create_user("bo", "both@example.org", "schist-and-shale")
    for user, password in (ada, PASSWORD), (bo, "schist-and-shale"):
        sign_in(client := Client(), "both@example.org", password)
        assert get_user(client) == user


def test_a_former_curator_who_closes_their_account_leaves_their_lines_in_the_log():
    entry = public(owner=(ada := person(email="ada@example.org")))
    LogEntry.objects.log_actions(ada.pk, [entry], CHANGE, "Hidden.")
    signed_in(ada).post("/account/delete/", {"password": PASSWORD})
    assert LogEntry.objects.get().user.username == "ada"
    assert not (Landscape.objects.exists() or fresh(ada).email)
    assert sign_in(Client()).status_code == 400


def test_text_that_is_published_after_signing_out_is_there_after_signing_in(owner, finished):
    person()
    sign_in(owner)
    owner.post("/account/sign-out/")
    asked = act(owner, finished, "publish", title="Thule", description="An hour's writing")
    assert asked.url == f"/account/sign-in/?next={finished.get_absolute_url()}"
    page = owner.get(sign_in(owner, next=finished.get_absolute_url()).url)
    assert page.context["publish_form"]["description"].value() == "An hour's writing"


def test_text_that_cannot_be_taken_is_shown_to_be_copied(stranger, finished):
    page = act(stranger, finished, "publish", title="Thule", description="<b>My words")
    assertContains(page, "&lt;b&gt;My words", status_code=404)


def test_a_like_that_was_pressed_before_signing_up_is_given(stranger, published):
    act(stranger, published, "like")
    sign_up(stranger)
    assert fresh(published).like_count == 1


def test_a_shut_accounts_likes_count_only_while_it_is_open(admin_client, published):
    act(signed_in(ada := person()), published, "like")
    act(signed_in(person("bo")), published, "like")
    shutting = {"action": "shut", "_selected_action": ada.pk}
    admin_client.post("/admin/auth/user/", shutting)
    assert fresh(published).like_count == 1
    ada.save()  # as it was, open
    assert fresh(published).like_count == 2
    admin_client.post("/admin/auth/user/", shutting)
    fresh(ada).delete()
    assert fresh(published).like_count == 1
