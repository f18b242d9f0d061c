import io
import json
import subprocess

import pytest
from hypothesis import given, strategies
from PIL import Image, ImageFile
from PIL.PngImagePlugin import PngInfo

from generator import RecipeError
from generator.exports.formats import FORMATS
from generator.exports.reading import read_recipe
from generator.exports.recipes.recipe_file import recipe_json
from generator.exports.source import Source
from tests.support.programs import require
from tests.support.recipes import recipes, small

RECIPE = small(seed="Île 7", hurst=0.5)
TEXT = recipe_json(RECIPE, "0" * 64).decode()
PICTURES = ["picture.png", "picture.jpg", "picture.webp"]


@pytest.fixture(scope="module")
def files():
    source, made = Source(RECIPE, "https://example.org"), {}
    for name in PICTURES:
        FORMATS[name].write(source, out := io.BytesIO())
        made[name] = out.getvalue()
    return made


def saved(kind, **options):
    Image.new("RGB", (4, 4)).save(out := io.BytesIO(), kind, **options)
    return out.getvalue()


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_gives_its_recipe_without_being_decoded(files, name, monkeypatch):
    monkeypatch.delattr(ImageFile.ImageFile, "load")
    assert read_recipe(files[name]) == RECIPE


@pytest.mark.parametrize(
    ("name", "kind"), [("picture.png", "png"), ("picture.jpg", "jpg"), ("picture.jpg", "png")]
)
def test_a_picture_that_an_editor_has_resized_still_opens(files, name, kind):
    command = [require("magick", "convert"), "-", "-resize", "50%", f"{kind}:-"]
    edited = subprocess.run(command, input=files[name], capture_output=True, check=True).stdout
    assert read_recipe(edited) == RECIPE


@pytest.mark.parametrize("add", [PngInfo.add_text, PngInfo.add_itxt])
@pytest.mark.parametrize("packed", [False, True])
def test_every_kind_of_png_text_is_read(add, packed):
    add(text := PngInfo(), "Permalink", RECIPE.link, zip=packed)
    assert read_recipe(saved("PNG", pnginfo=text)) == RECIPE


def test_text_behind_the_pixels_is_found_without_decoding_them(monkeypatch):
    (text := PngInfo()).add_text("Permalink", RECIPE.link)
    data = saved("PNG", pnginfo=text)
    start, pixels, end = (data.index(kind) - 4 for kind in (b"tEXt", b"IDAT", b"IEND"))
    monkeypatch.delattr(ImageFile.ImageFile, "load")
    assert read_recipe(data[:start] + data[pixels:end] + data[start:pixels] + data[end:]) == RECIPE


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP"])
def test_a_picture_from_elsewhere_is_said_to_hold_no_link(kind):
    with pytest.raises(RecipeError, match="holds no permalink"):
        read_recipe(saved(kind))


def test_only_the_first_exif_segment_of_a_jpeg_is_looked_at(files):
    data = files["picture.jpg"]
    start = data.index(b"Exif\0\0") - 4
    end = start + 2 + int.from_bytes(data[start + 2 : start + 4])
    assert read_recipe(data[:start] + b"\xff" + data[start:end] * 1000 + data[end:]) == RECIPE


def test_a_picture_of_endless_packed_profiles_is_refused():
    data = saved("PNG", icc_profile=bytes(10**6))
    start, end = (data.index(kind) - 4 for kind in (b"iCCP", b"IDAT"))
    with pytest.raises(RecipeError, match="damaged"):
        read_recipe(data[:start] + data[start:end] * 20_000 + data[end:])


@given(
    strategies.sampled_from(PICTURES), strategies.integers(0, 400), strategies.binary(max_size=4)
)
def test_damage_to_a_picture_never_escapes_as_another_error(files, name, at, junk):
    data = files[name]
    for damaged in data[:at], data[:at] + junk + data[at + 4 :], data[:-at] + junk:
        try:
            read_recipe(damaged)
        except RecipeError as error:
            assert str(error).endswith((".", "?"))


@given(recipes)
def test_every_recipe_survives_its_file(recipe):
    assert read_recipe(recipe_json(recipe, "")) == recipe


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_recipe_is_read_as_editors_save_it(encoding):
    assert read_recipe(("\n" + TEXT).replace("\n", "\r\n").encode(encoding)) == RECIPE


@pytest.mark.parametrize(
    ("seed", "encoding"),
    [
        ("řeka", "cp1250"),
        ("Größe", "cp1252"),
        ("Остров", "cp1251"),
        ("岛", "gbk"),
        ("しま", "sjis"),
    ],
)
def test_an_old_code_page_gets_a_message_and_never_other_land(seed, encoding):
    with pytest.raises(RecipeError, match="Save it as UTF-8"):
        read_recipe(recipe_json(small(seed=seed), "").decode().encode(encoding))


def test_numbers_may_be_strings_and_a_seed_may_be_a_long_number():
    document = json.loads(TEXT, parse_int=str, parse_float=str) | {"seed": 2**70}
    assert read_recipe(json.dumps(document).encode()) == RECIPE.replace(seed=str(2**70))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"GIF89a", "not a PNG, JPEG or WebP"),
        (b"PK\3\4", "Unpack it"),
        (TEXT.replace("Île", "山").encode("cp1252", "replace"), "letter that it cannot save"),
        (TEXT.encode()[:-3], "it ends too early"),
        (b'```json\n// mine\n{"method": "world",\n "seed" "a"}\n```', "line 4, column 9"),
        (TEXT.encode() * 2, "not valid JSON"),
        (b'{"a":' * 10_000, "nested too deeply"),
        pytest.param(b"{" + b" " * 1_500_000, "at most 1,500,000 bytes", id="too large"),
        (b'{"method": "world"}', "no “seed”"),
        (b'{"method": "world", "seed": "a", "seed": "b"}', "“seed” is given twice"),
        (b"{method: 'world', seed: 'a', '\\u0073eed': 'b'}", "“seed” is given twice"),
        (b"{method: 'world', seed: 0x" + b"f" * 5000 + b"}", "at most 100 digits"),
        (b'{"seed": "a" ' + b"/* " * 30_000 + b"}", "it ends too early"),
        (b'{"seed": "' + b'\\"' * 45_000, "it ends too early"),
        (b'{"method": "world", "seed": "a", "size": 33}', "inside “settings”"),
        (b'{"method": "world", "seed": "a", "settings": []}', "must be an object"),
        (b'{"method": "world", "seed": "a", "settings": {"self": 1}}', "no setting called"),
        (b'{"method": "world", "seed": "a", "settings": {"age": NaN}}', "from 0 to 1"),
        (b'{"method": "world", "seed": 1e21}', "words or digits"),
        (b'{"method": "world", "seed": "a", "version": 2}', "version “2” is unknown"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_wrong_with_a_file_is_said_in_words(data, cause):
    with pytest.raises(RecipeError, match=cause):
        read_recipe(data)


def test_whole_numbers_may_be_written_with_a_point():
    text = b'{"version": 1.0, "method": "world", "seed": "a", "settings": {"size": 33.0}}'
    assert read_recipe(text).link == "/l/1/world/a/?size=33"


PASTED = {
    "fence": f"```json\n{TEXT}```\n",
    "prose": f'Here is the "good" one, from https://example.org:\n\n```\n{TEXT}```\nEnjoy!',
    "comment line": "// my {favourite} island\n" + TEXT,
    "hash comment": TEXT.replace('"settings"', '# do not touch\n  "settings"'),
    "block comment": TEXT.replace('"size"', '/* was\n 65 */ "size"'),
    "trailing commas": TEXT.replace("\n  }", ",\n  }").replace("\n}", ", // end\n}"),
    "curly quotes": TEXT.replace('"hurst"', "“hurst”").replace('"seed"', '"seed”'),
    "bare names": TEXT.replace('"seed"', "seed").replace('"hurst"', "hurst"),
    "single quotes": TEXT.replace('"', "'"),
    "apostrophe in prose": "Here's mine: " + TEXT.replace("\n", "").replace('"seed"', "“seed”"),
    "wildcard in prose": f"From out/*.png:\n{TEXT}",
    "a line said twice": "// mine\n" + TEXT.replace('"hurst"', '"hurst": 0.5, "hurst"'),
    "no-break spaces": TEXT.replace("  ", "\xa0\xa0"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", PASTED)
def test_a_recipe_is_read_as_people_paste_and_annotate_it(form, encoding):
    assert read_recipe(PASTED[form].encode(encoding)) == RECIPE


def test_what_looks_like_a_comment_inside_a_string_is_kept():
    text = '// mine\n{"method": "world", "seed": "a // b # c,}"}'
    assert read_recipe(text.encode()).seed == "a-b-c-"
