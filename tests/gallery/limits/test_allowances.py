import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db.models import F

from gallery.models import Charge
from tests.support.jobs import act
from tests.support.programs import PATIENCE_SECONDS
from tests.support.recipes import SMALL, small
from tests.support.sites import Cluster


@pytest.fixture
def allow_one(settings):
    def allow(action):
        Charge.objects.all().delete()
        settings.HOURLY_LIMITS = {**settings.HOURLY_LIMITS, action: 1}

    return allow


def test_an_allowance_returns_when_retry_after_says(owner, finished, allow_one):
    allow_one("publish")
    assert act(owner, finished, "publish", title="One").status_code == 302
    Charge.objects.update(at=F("at") - timedelta(minutes=50))
    refusal = act(owner, finished, "publish", title="Two")
    assert refusal.status_code == 429 and 590 <= int(refusal["Retry-After"]) <= 600
    Charge.objects.update(at=F("at") - timedelta(seconds=int(refusal["Retry-After"])))
    assert act(owner, finished, "publish", title="Two").status_code == 302


@pytest.mark.parametrize(
    ("action", "path"),
    [
        ("edit", "/create/"),
        ("edit", "/regenerate/"),
        ("sign-in", "/admin/login/"),
        ("sign-in", "/account/sign-in/"),
    ],
)
def test_even_a_post_that_does_nothing_is_counted(client, allow_one, action, path):
    allow_one(action)
    client.get("/create/")
    first, second = (client.post(path, {"size": "many"}) for _ in range(2))
    assert first.status_code != 429 and second.status_code == 429


def test_wrong_passwords_lock_out_the_guesser_but_not_the_owner(client, admin_user, settings):
    def sign_in(password, address):
        fields = {"username": admin_user.username, "password": password}
        return client.post("/admin/login/", fields, REMOTE_ADDR=address)

    for _ in range(settings.AXES_FAILURE_LIMIT):
        sign_in("guess", "192.0.2.1")
    locked = sign_in("password", "192.0.2.1")
    assert (locked.status_code, locked["Retry-After"]) == (429, "900")
    assert sign_in("password", "192.0.2.2").status_code == 302


@pytest.fixture(scope="module")
def two_web_servers(tmp_path_factory):
    limits = {"SKERRY_MAX_VISITOR_JOBS": "4", "SKERRY_MAX_LINK_JOBS": "3"}
    with Cluster(tmp_path_factory.mktemp("web"), webs=2, workers=0, bucket=False, **limits) as site:
        yield site


def test_limits_hold_when_two_web_servers_are_asked_at_once(two_web_servers):
    def ask(number):
        visitor = two_web_servers.webs[number % 2].visitor()
        visitor.headers["X-Forwarded-For"] = f"192.0.2.{number}"
        crawler = two_web_servers.webs[number % 2].visitor(f"127.0.1.{number + 1}")
        link = crawler.get(small(seed=f"link {number}").link)
        form = visitor.send_form("/create/", **{**SMALL, "seed": number})
        return link.status_code, form.status_code

    before = len(two_web_servers.jobs())
    with ThreadPoolExecutor(20) as pool:
        links, forms = zip(*pool.map(ask, range(20)), strict=True)
    assert (Counter(links), Counter(forms)) == ({200: 3, 503: 17}, {200: 12, 429: 8})
    assert len(two_web_servers.jobs()) == before + 15


def test_a_crowd_that_submits_one_new_recipe_at_once_shares_one_job(two_web_servers):
    def submit(number):
        visitor = two_web_servers.webs[number % 2].visitor("127.0.0.2")
        visitor.get("/create/")
        fields = {**SMALL, "csrfmiddlewaretoken": visitor.cookies["csrftoken"]}
        statuses = set()
        for seed in "abcd":
            together.wait(PATIENCE_SECONDS)
            answer = visitor.post("/create/", {**fields, "seed": seed}, allow_redirects=False)
            statuses.add(answer.status_code)
        return statuses

    before, together = len(two_web_servers.jobs()), threading.Barrier(16)
    with ThreadPoolExecutor(16) as pool:
        assert set().union(*pool.map(submit, range(16))) == {302}
    assert len(two_web_servers.jobs()) == before + 4
