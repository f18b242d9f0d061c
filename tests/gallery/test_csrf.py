import pytest
from django.test import Client
from pytest_django.asserts import assertContains

from tests.support.entries import PASSWORD
from tests.support.recipes import SMALL

OURS = {"Origin": "http://testserver"}


def token_on(client, path):
    return {"csrfmiddlewaretoken": str(client.get(path).context["csrf_token"])}


@pytest.fixture
def second_tab():
    """A browser that has signed up since it opened the studio, and the studio's token."""
    client = Client(enforce_csrf_checks=True)
    token = token_on(client, "/create/")
    account = {"username": "ada", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post("/account/sign-up/", account | token, headers=OURS).url == "/mine/"
    return client, token


def test_a_form_that_was_open_during_a_sign_up_still_works(second_tab):
    client, token = second_tab
    assert client.post("/create/", SMALL | token, headers=OURS).url.startswith("/landscapes/")
    assert client.post("/account/sign-up/", token, headers=OURS).url == "/mine/"


@pytest.mark.parametrize("headers", [{}, {"Origin": "null"}, {"Origin": "http://example.org"}])
def test_its_token_is_of_no_use_from_elsewhere(second_tab, headers):
    client, token = second_tab
    assert client.post("/create/", SMALL | token, headers=headers).status_code == 403


@pytest.mark.parametrize("wrong", ["", "x", "é" * 64, "a" * 64])
def test_any_other_token_is_refused_without_blaming_cookies(second_tab, wrong):
    page = second_tab[0].post("/create/", {**SMALL, "csrfmiddlewaretoken": wrong}, headers=OURS)
    assertContains(page, "opened too long ago", status_code=403)
    assert "cookies" not in page.text
