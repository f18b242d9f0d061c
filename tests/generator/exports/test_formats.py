import hashlib
import io
import json

import numpy as np
import pytest
from PIL import ExifTags, Image

from generator import Recipe
from generator.exports.formats import FORMATS, Purpose, format_for
from generator.exports.saving import save
from generator.exports.source import Source
from generator.recipe.export_settings import EXPORT_SETTINGS
from tests.support.recipes import other_values, small


@pytest.fixture(scope="module")
def source():
    return Source(small(seed="Île 7", hurst=0.5), "https://example.org/")


@pytest.mark.parametrize("name", FORMATS)
def test_a_downloads_name_leads_back_to_its_format(name):
    assert format_for(FORMATS[name].download_name(small(seed="../🏝️"))).name == name


@pytest.mark.parametrize(
    ("file", "name"),
    [("isle.png", "picture.png"), ("ISLE.JPEG", "picture.jpg"), ("a.b.npy", "heights.npy")],
)
def test_the_extension_picks_the_format(file, name):
    assert format_for(file).name == name


@pytest.mark.parametrize("name", ["isle.png", "isle.jpg", "isle.webp"])
def test_a_picture_carries_its_permalink(source, tmp_path, name):
    save(source, tmp_path / name)
    with Image.open(tmp_path / name) as image:
        link = image.info.get("Permalink") or image.getexif()[ExifTags.Base.ImageDescription]
        assert image.size == source.picture.size
    assert link == "https://example.org" + source.recipe.link


def test_the_recipe_file_describes_the_heights_file(source, tmp_path):
    save(source, tmp_path / "heights.npy")
    save(source, tmp_path / "recipe.json")
    heights = np.load(tmp_path / "heights.npy")
    document = json.loads((tmp_path / "recipe.json").read_bytes())
    np.testing.assert_array_equal(heights, source.terrain.heights_m, strict=True)
    assert document["heights_sha256"] == hashlib.sha256(heights.tobytes()).hexdigest()
    assert Recipe(document["method"], document["seed"], **document["settings"]) == source.recipe


def test_a_failed_save_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch):
    def run_out(recipe):
        raise MemoryError

    monkeypatch.setattr("generator.exports.source.generate", run_out)
    (tmp_path / "isle.png").write_text("old")
    with pytest.raises(MemoryError):
        save(Source(small()), tmp_path / "isle.png")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("seed", "stem"),
    [
        ("Misty Isle", "misty-isle"),
        ("हिन्दी", "हिन्दी"),
        ("a\u202eb\x85c", "a-b-c"),
        ("🏝", "landscape"),
    ],
)
def test_a_downloads_name_is_readable_and_safe(seed, stem):
    assert FORMATS["model.stl"].download_name(small(seed=seed)) == f"{stem}-model.stl"


def content(name, recipe):
    out = io.BytesIO()
    FORMATS[name].write(Source(recipe), out)
    return out.getvalue()


@pytest.mark.parametrize("setting", [s.name for s in EXPORT_SETTINGS])
@pytest.mark.usefixtures("small_files")
@pytest.mark.sweep
def test_an_export_setting_changes_the_files_that_declare_it_and_the_key_of_no_other(setting):
    plain = small(water=0.95)  # a deep sea, for a limit to act on
    changed = plain.replace(**{setting: other_values(plain, setting)[0]})
    keyed = [
        name for name, f in FORMATS.items() if f.relevant_part(changed) != f.relevant_part(plain)
    ]
    assert keyed == [*(n for n, f in FORMATS.items() if setting in f.options), "recipe.json"]
    for name in keyed[:-1]:
        assert content(name, changed)[80:] != content(name, plain)[80:]


@pytest.mark.parametrize("name", ["heights.npy", "heights.csv", "model.stl"])
def test_what_a_files_key_leaves_out_makes_no_difference_to_it(name):
    recipe = small(climate="arid", palette="copper", tiles=2, sea_depth=5)
    assert content(name, recipe) == content(name, FORMATS[name].relevant_part(recipe))


@pytest.mark.parametrize("purpose", Purpose)
def test_the_first_file_of_a_purpose_follows_every_export_setting_that_the_others_do(purpose):
    first, *others = (f for f in FORMATS.values() if f.purpose is purpose)
    assert all(set(other.options) <= set(first.options) for other in others)


@pytest.mark.parametrize("method", ["world", "diamond-square"])
@pytest.mark.slow
def test_a_files_likely_size_is_near_its_real_one(method):
    source = Source(Recipe(method, "sizes", size=257, width=320))
    for name, format in FORMATS.items():
        format.write(source, out := io.BytesIO())
        assert 0.4 < len(out.getvalue()) / format.likely_bytes(source.recipe) < 2.5, name


def test_a_windows_download_is_named_for_its_place():
    window = Recipe("earthlike", "isle", closeup=2, closeup_east=9.188, closeup_south=4)
    assert FORMATS["unity.zip"].download_name(window) == "isle-e9188-s4000-unity.zip"
