import pytest

from tests.support.jobs import work
from tests.support.recipes import small

DAY_S = 24 * 3600


@pytest.mark.parametrize(
    ("address", "days"),
    [
        *(
            (small().link_to(name), 30)
            for name in ("preview.webp", "camera.json", "explorer.bin", "recipe.json")
        ),
        ("/how-it-works/midpoint/0.webp", 1),
    ],
)
def test_it_has_an_etag_and_the_lifetime_that_the_manual_gives(client, address, days):
    client.get(address)
    work()
    first = client.get(address)
    again = client.get(address, headers={"If-None-Match": first["ETag"]})
    assert (first.status_code, again.status_code) == (200, 304)
    for answer in first, again:
        assert answer["Cache-Control"] == f"public, max-age={days * DAY_S}"
        assert not answer.cookies


@pytest.mark.parametrize("name", ["preview.webp", "camera.json"])
def test_another_view_of_the_same_land_has_another_etag(client, name):
    views = small(), small(view="scene"), small(view="scene", direction=90)
    assert len({client.get(recipe.link_to(name))["ETag"] for recipe in views}) == 3
