import io
from datetime import timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from gallery.jobs.upload_pruning import prune_uploads
from gallery.models import KeptFile, Landscape, Upload
from tests.support.edits import crowded
from tests.support.heightmaps import geotiff, land_m, picture
from tests.support.jobs import act, fresh, work
from tests.support.surveys import from_middle, hills_m, polder_m, survey

SURVEY = geotiff(land_m())


def send(client, content=SURVEY, name="Ben Nevis.tif", **fields):
    return client.post("/upload/", {"file": SimpleUploadedFile(name, content), **fields})


def bring(client, *arguments, **fields):
    assert send(client, *arguments, **fields).status_code == 302
    work()
    return Upload.objects.latest("pk")


def grow(client, upload):
    response = client.post(
        "/create/",
        {"method": "imported", "seed": "a", **upload.recipe.changed, "view": "map", "width": 96},
    )
    work()
    return Landscape.objects.get(slug=response.url.split("/")[-2])


def heights(client, recipe):
    client.get(recipe.link_to("heights.npy"))
    work()
    response = client.get(recipe.link_to("heights.npy"), follow=True)
    return (
        np.load(io.BytesIO(response.getvalue()))
        if response.status_code == 200
        else response.status_code
    )


def stored(settings):
    return list(settings.MEDIA_ROOT.glob("heightmaps/*"))


def test_only_a_worker_decodes_and_the_page_tells_how_it_was_read(owner):
    page = send(owner).url
    assert "Reading" in owner.get(page).text and not Upload.objects.get().heightmap
    work()
    assert all(words in owner.get(page).text for words in ("GeoTIFF", "65 × 65", "<dd>Known</dd>"))
    np.testing.assert_array_equal(heights(owner, Upload.objects.get().recipe), land_m())


def test_the_scale_and_the_reading_can_be_corrected(owner):
    upload = bring(owner, land_m().tobytes(), "plain.r32")
    page = upload.get_absolute_url()
    assert "does not tell its cell size" in owner.get(page).text
    assert owner.post(page, {"spacing": "far"}).status_code == 400
    owner.post(page + "read/", {"unit": "feet"})
    work()
    owner.post(page, {"spacing": "12,5", "sea_level": "10"})
    assert fresh(upload).recipe.spacing == 12.5
    np.testing.assert_allclose(
        heights(owner, fresh(upload).recipe), 0.3048 * land_m() - 10, atol=1e-3
    )


def test_files_that_are_chosen_together_are_read_together(owner, tmp_path):
    survey(tmp_path / "hill.bil", hills_m(), driver="EHdr", dtype="int16")
    files = [SimpleUploadedFile(path.name, path.read_bytes()) for path in tmp_path.glob("hill.*")]
    page = owner.post("/upload/", {"file": files}).url
    work()
    assert all(
        f"<bdi>hill.{ending}</bdi>" in owner.get(page).text for ending in ("bil", "hdr", "prj")
    )
    np.testing.assert_array_equal(heights(owner, Upload.objects.get().recipe), hills_m())


def test_a_file_that_leaves_its_layout_open_is_asked_about(owner):
    upload = bring(owner, land_m().astype(">f4").tobytes(), "plain.bin")
    page = upload.get_absolute_url()
    assert 'name="numbers" value="float32"' in owner.get(page).text
    owner.post(page + "read/", {"numbers": "float32"})
    work()
    address = f"/api/v1/uploads/{upload.slug}"
    assert owner.get(address).json()["question"]["byte_order"]["chosen"] == ""
    owner.patch(address, {"interpretations": {"byte_order": "big"}}, "application/json")
    work()
    np.testing.assert_array_equal(heights(owner, fresh(upload).recipe), land_m())


def test_a_polder_is_flooded_in_one_click_and_keeps_its_heightmap(owner):
    upload = bring(owner, geotiff(polder_m(0).astype(np.float32)))
    assert upload.recipe.sea == "auto"
    owner.post(upload.get_absolute_url() + "read/", {"sea": "all"})
    work()
    assert (fresh(upload).recipe.sea, fresh(upload).heightmap) == ("all", upload.heightmap)


def test_lowest_means_the_files_own_lowest_point_and_is_never_the_higher(owner):
    island_m = np.where(from_middle() < 0.4, hills_m(), -9999).astype(np.float32)
    upload, is_land = bring(owner, geotiff(island_m)), island_m > 0
    page = upload.get_absolute_url()
    assert f"{island_m[is_land].min():g}, as in the file" in owner.get(page).text
    assert owner.post(page, {"spacing": 30, "lowest": 900, "highest": 100}).status_code == 400
    owner.post(page, {"spacing": 30, "lowest": 10, "highest": 800})
    assert 'value="10"' in owner.get(page).text
    heights_m = heights(owner, fresh(upload).recipe)[is_land]
    assert (heights_m.min(), heights_m.max()) == pytest.approx((10, 800), abs=0.02)


def test_a_bad_file_is_told_why_and_takes_no_room(owner):
    upload = bring(owner, b"%PDF-1.7", "<b>map.pdf")
    text = owner.get(upload.get_absolute_url()).text
    assert "This is a PDF" in text and "<b>map" not in text
    assert Upload.objects.stored_bytes() == 0


def test_it_is_private_until_it_is_shared(owner, stranger):
    upload = bring(owner)
    entry, recipe = grow(owner, upload), upload.recipe.replace(view="map", width=96)
    picture = f"/media/{entry.render.digest}/{entry.render.stored_claim}/thumbnail-400.webp"
    files = [recipe.link_to(name) for name in ("", "preview.webp", "card.jpg", "ground.json")]
    paths = [*files, picture, entry.get_absolute_url(), f"/embed{recipe.link}"]

    def statuses(client):
        return {client.get(path, follow=True).status_code for path in paths}

    assert (statuses(owner), statuses(stranger), heights(stranger, recipe)) == ({200}, {404}, 404)
    for action in "share", "delete", "read":
        assert stranger.post(f"{upload.get_absolute_url()}{action}/").status_code == 404
    owner.post(upload.get_absolute_url() + "share/", {"shared": "on"})
    assert statuses(stranger) == {200}
    owner.post(upload.get_absolute_url() + "share/")
    assert statuses(stranger) == {404}


def test_publishing_takes_a_credit_line_and_opens_the_link(owner, stranger):
    entry = grow(owner, bring(owner))
    act(owner, entry, "publish", title="The Ben")
    assert not fresh(entry).is_published
    act(owner, entry, "publish", title="The Ben", credit="Surveyed by <us>")
    assert "Surveyed by &lt;us&gt;" in stranger.get(entry.get_absolute_url()).text
    assert stranger.get(entry.link).status_code == 200


def test_the_same_heights_are_stored_once_and_outlive_one_owners_deletion(
    owner, stranger, settings
):
    first, second = bring(owner), bring(stranger, geotiff(land_m(), compression="lzw"))
    assert first.heightmap == second.heightmap and len(stored(settings)) == 1
    owner.post(first.get_absolute_url() + "delete/")
    assert heights(owner, first.recipe) == 404 and heights(stranger, second.recipe).shape == (
        65,
        65,
    )
    stranger.post(second.get_absolute_url() + "delete/")
    assert not stored(settings) and not KeptFile.objects.exists()


def test_a_link_asks_for_its_file_and_checks_the_hash(owner):
    upload = bring(owner, land_m().tobytes(), "plain.r32")
    owner.post(upload.get_absolute_url() + "read/", {"row_order": "south-first"})
    work()
    link, wanted = fresh(upload).link, fresh(upload).heightmap
    owner.post(upload.get_absolute_url() + "delete/")
    assert "This land needs its file" in owner.get(link).text
    for content, is_right in (SURVEY, False), (land_m().tobytes(), True):
        page = send(owner, content, wanted=wanted, next=link).url
        work()
        response = owner.get(page)
        assert response.url == link if is_right else "is not the heightmap" in response.text


def test_pruning_takes_only_what_no_entry_uses(owner, settings):
    used, _ = bring(owner), bring(owner, geotiff(land_m() + 1))
    grow(owner, used)
    long_ago = timezone.now() - timedelta(days=400)
    Upload.objects.update(created_at=long_ago, used_at=long_ago)
    list(prune_uploads())
    assert list(Upload.objects.all()) == [used] and len(stored(settings)) == 1
    assert not list(settings.MEDIA_ROOT.glob("originals/*"))


@pytest.mark.parametrize(
    ("setting", "value", "status"),
    [
        ("MAX_UPLOAD_BYTES", 1000, 413),
        ("UPLOAD_QUOTA_BYTES", 1000, 413),
        ("UPLOAD_BUDGET_BYTES", 1000, 507),
        ("TAKES_UPLOADS", False, 403),
    ],
)
def test_past_a_limit_nothing_is_stored(setting, value, status, owner, settings):
    setattr(settings, setting, value)
    assert send(owner).status_code == status
    assert owner.post("/api/v1/uploads", SURVEY, "application/octet-stream").status_code == status
    assert not Upload.objects.exists() and not KeptFile.objects.exists()


def test_with_uploads_off_no_page_offers_them(owner, settings):
    assert all("/upload/" in owner.get(path).text for path in ("/", "/create/"))
    settings.TAKES_UPLOADS = False
    assert not any("/upload/" in owner.get(path).text for path in ("/", "/create/"))


def test_an_admin_sees_and_deletes_one(owner, admin_client, settings):
    upload = bring(owner)
    assert "Ben Nevis.tif" in admin_client.get("/admin/gallery/upload/").text
    assert admin_client.get(f"/admin/gallery/upload/{upload.pk}/change/").status_code == 200
    admin_client.post(f"/admin/gallery/upload/{upload.pk}/delete/", {"post": "yes"})
    assert not Upload.objects.exists() and not stored(settings)


def test_what_a_curator_deleted_needs_approval_and_is_not_featured_when_it_is_brought_again(
    owner, admin_client
):
    upload = bring(owner)
    entry = grow(owner, upload)
    act(owner, entry, "publish", title="Ben", credit="Mine")
    Landscape.objects.update(featured_at=timezone.now())
    admin_client.post(f"/admin/gallery/upload/{upload.pk}/delete/", {"post": "yes"})
    bring(owner)
    act(owner, entry, "publish", title="Ben", credit="Mine")
    entry = fresh(entry)
    assert entry.is_published and not entry.is_public and not entry.featured_at
    assert "Anyone with a link can open" not in owner.get(entry.get_absolute_url()).text


def test_reading_it_another_way_keeps_the_cell_size_that_was_typed(owner):
    upload = bring(owner, picture(land_m().astype(np.uint16)), "survey.png")
    owner.post(upload.get_absolute_url(), {"spacing": "92.6", "highest": "5000"})
    owner.post(reverse("reinterpret-upload", args=[upload.slug]), {"unit": "feet"})
    work()
    recipe = Upload.objects.get().recipe
    assert recipe.spacing == 92.6
    assert heights(owner, recipe).max() == pytest.approx(0.3048 * land_m().max(), abs=1)


def test_the_api_brings_corrects_and_deletes_with_a_token(client, stranger):
    new = client.post("/api/v1/uploads?name=ben.tif", SURVEY, "application/octet-stream").json()
    client.cookies.clear()
    token = {"headers": {"Authorization": f"Bearer {new['token']}"}}
    work()
    assert stranger.get(new["url"]).status_code == 404
    assert client.get(new["url"], **token).json()["reading"]["settings"] == {
        "spacing": 30,
        "latitude": 46.9,
    }
    changes = {"settings": {"sea_level": 300}, "shared": True}
    changed = client.patch(new["url"], changes, "application/json", **token).json()
    assert stranger.post("/api/v1/jobs", changed["recipe"], "application/json").status_code == 202
    assert client.delete(new["url"], **token).status_code == 204
    assert stranger.get(changed["permalink"]).status_code == 404


def test_a_short_address_tells_a_stranger_nothing_of_a_private_heightmap(owner, stranger):
    upload = bring(owner)
    recipe = crowded(upload.recipe)
    assert stranger.post("/s/", {"link": recipe.link}).status_code == 404
    short = owner.post("/s/", {"link": recipe.link}, HTTP_ACCEPT="application/json").json()[
        "address"
    ]
    assert owner.get(short).url == recipe.link
    spot = recipe.replace(stand_east=0.1, stand_south=0.1)
    for name in "tiles/0/0/0.webp", "look-round/0-0.webp", "look-round/spot.json":
        assert owner.get(spot.link_to(name))["Cache-Control"] == "private, no-cache"
    assert stranger.get(short).content == stranger.get("/s/nothing/").content
    assert "no such short address" in stranger.post("/create/open/", {"link": short}).text
    shared = owner.post(upload.get_absolute_url() + "share/", {"shared": "on", "next": recipe.link})
    assert shared.url == stranger.get(short).url == recipe.link
