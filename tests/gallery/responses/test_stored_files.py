import pytest

from gallery.jobs import marker
from gallery.templatetags.skerry import thumbnail
from tests.support.jobs import work
from tests.support.recipes import small

HEIGHTS = small().link_to("heights.npy")


@pytest.fixture(params=["folder", "bucket"])
def storage(request):
    if request.param == "bucket":
        request.getfixturevalue("use_bucket")(SKERRY_S3_PREFIX="my%20files? a+b")
        marker.adopt()


def made(client, address=HEIGHTS):
    client.get(address)
    work()
    return client.get(address)


@pytest.mark.slow
def test_every_stored_file_gives_its_length_and_any_one_range(storage, client, finished):
    for address in HEIGHTS, small().link_to("explorer.bin"), thumbnail(finished.render, 400):
        whole = made(client, address).getvalue()
        size, head = len(whole), client.head(address, headers={"Range": "bytes=0-1"})
        assert (head.status_code, head["Content-Length"]) == (200, str(size))
        assert head["Accept-Ranges"] == "bytes"
        for asked, first, last in [
            ("0-0", 0, 0),
            ("10-99", 10, 99),
            ("100-", 100, size - 1),
            ("-7", size - 7, size - 1),
            ("-99999999", 0, size - 1),
            (f"{size - 1}-99999999", size - 1, size - 1),
        ]:
            part = client.get(address, headers={"Range": f"bytes={asked}"})
            assert (part.status_code, part.getvalue()) == (206, whole[first : last + 1])
            assert part["Content-Range"] == f"bytes {first}-{last}/{size}"
            assert (part["Content-Length"], part["ETag"]) == (str(last + 1 - first), head["ETag"])


def test_a_range_past_the_end_is_refused_and_not_cached(client):
    size = len(made(client).getvalue())
    for asked in f"{size}-", "-0":
        refusal = client.get(HEIGHTS, headers={"Range": f"bytes={asked}"})
        assert (refusal.status_code, refusal["Content-Range"]) == (416, f"bytes */{size}")
        assert refusal["Cache-Control"] == "no-store"


def test_a_malformed_range_or_several_get_the_whole_file(client):
    whole = made(client).getvalue()
    for asked in "bytes=9-1", "bytes=0-1,5-6", "bytes=-", "rows=0-1", f"bytes={'9' * 5000}-":
        answer = client.get(HEIGHTS, headers={"Range": asked})
        assert (answer.status_code, answer.getvalue()) == (200, whole)


def test_a_download_is_resumed_only_from_the_same_file(client):
    etag = made(client)["ETag"]
    versions = {etag: 206, '"older"': 200, f"W/{etag}": 200, "Fri, 01 Jan 2027 00:00:00 GMT": 200}
    for version, status in versions.items():
        answer = client.get(HEIGHTS, headers={"Range": "bytes=5-", "If-Range": version})
        assert answer.status_code == status


def test_only_the_bytes_that_are_asked_for_leave_the_bucket(client, use_bucket, object_store):
    made(client)
    object_store.requests.clear()
    client.head(HEIGHTS)
    client.get(HEIGHTS, headers={"Range": "bytes=10-19"})
    assert [span for method, span in object_store.requests if method == "GET"] == ["bytes=10-19"]


@pytest.mark.parametrize(("method", "headers"), [("head", {}), ("get", {"Range": "bytes=0-9"})])
def test_asking_for_less_than_all_of_a_lost_file_makes_it_again(client, settings, method, headers):
    made(client)
    next(settings.MEDIA_ROOT.rglob("*.npy")).unlink()
    assert getattr(client, method)(HEIGHTS, headers=headers).status_code == 202


def test_a_real_server_sends_a_range_and_nothing_after_it(server):
    visitor, address = server.visitor(), small(size=513).link_to("heights.npy")
    whole = visitor.download(address)
    for first, last in (3, 700_000), (9, 9):  # on one connection, which stray bytes would spoil
        part = visitor.get(address, headers={"Range": f"bytes={first}-{last}"})
        assert (part.status_code, part.content) == (206, whole[first : last + 1])
