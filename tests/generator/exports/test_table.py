"""The files for a table, as Poppler, GDAL and an XML parser read them."""

import io
import json
import re
import zipfile
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import find_objects, grey_opening, label

from generator import Recipe, import_heightmap
from generator.exports.source import Source
from generator.places.gazetteer import gazetteer_of
from tests.support.heightmaps import land_m
from tests.support.lands import saved
from tests.support.maps import KINDS, LAND
from tests.support.readers import Note, run
from tests.support.words import HOSTILE


def squeezed(text):
    return re.sub(r"[\s\u202a-\u202c]", "", text)


def pdf_text(path):
    return run("pdftotext", "-raw", path, "-").decode()


def pdf_pixels(path, page=1):
    """At ten to a millimetre."""
    picture = Image.open(io.BytesIO(run("pdftoppm", "-r", 254, "-f", page, "-l", page, path)))
    return np.asarray(picture).astype(int)


@pytest.mark.parametrize(
    ("paper", "shape", "size_mm"),
    [("a4", "square", (210, 297)), ("letter", "2x1", (279.4, 215.9)), ("a3", "4x1", (420, 297))],
)
def test_the_page_has_its_size_and_the_scale_bar_measures_true(paper, shape, size_mm, tmp_path):
    recipe = LAND.replace(paper=paper, shape=shape, towns=0, extent=20, climate="tropical")
    path = saved(Source(recipe), tmp_path / "map.pdf")
    points = re.search(r"Page size: +([\d.]+) x ([\d.]+)", run("pdfinfo", path).decode()).groups()
    assert [float(n) * 25.4 / 72 for n in points] == pytest.approx(size_mm, abs=0.1)
    text = pdf_text(path)
    scale = int(re.search(r"1 : ([\d,]+)", text)[1].replace(",", ""))
    is_ink = np.abs(pdf_pixels(path) - (0x22, 0x26, 0x2A)).max(axis=2) < 6
    blocks, _ = label(grey_opening(is_ink, size=(7, 25)))  # the bar's two dark quarters
    first, third = (columns.start for _, columns in find_objects(blocks))
    assert "2 km" in text
    assert 2 * (third - first) / 10 == pytest.approx(2_000_000 / scale, abs=0.3)


@pytest.mark.slow
def test_the_pdf_has_every_name_as_text_and_lies_as_the_picture_does(tmp_path):
    recipe = KINDS["inland"]().replace(palette="grey", legend="off")
    path = saved(Source(recipe), tmp_path / "map.pdf")
    text, places = squeezed(pdf_text(path)).lower(), gazetteer_of(recipe).places
    for kind in "city", "town", "village", "peak", "river", "range":
        assert squeezed(next(p.name for p in places if p.kind == kind)).lower() in text
    plain = Source(LAND.replace(palette="grey", towns=0))
    pixels = pdf_pixels(saved(plain, tmp_path / "plain.pdf"))
    rows, columns = (np.flatnonzero((pixels.min(axis=2) < 250).mean(axis=a) > 0.55) for a in (1, 0))
    step = np.ptp(columns) / 256
    shown = pixels[rows[0] :, columns[0] :, 0][np.ix_(*[(step * np.arange(255)).astype(int)] * 2)]
    picture = np.asarray(plain.picture.resize((256, 256)))[:255, :255, 0]
    assert np.corrcoef(shown.ravel(), picture.ravel())[0, 1] > 0.9


@pytest.mark.slow
def test_a_posters_sheets_overlap_by_a_centimetre(tmp_path):
    path = saved(Source(LAND.replace(poster="2")), tmp_path / "map.pdf")
    assert re.search(r"Pages: +4\n", run("pdfinfo", path).decode())
    first, second = pdf_pixels(path, 1), pdf_pixels(path, 2)
    lap = first[100:1500, -195:-105]
    assert lap.std() > 15 and np.abs(lap - second[100:1500, 105:195]).mean() < 2


@pytest.mark.slow
def test_an_antique_posters_sheets_join_and_each_holds_only_its_own_part(tmp_path):
    recipe = LAND.replace(palette="antique")
    whole = saved(Source(recipe), tmp_path / "map.pdf").read_bytes()
    path = saved(Source(recipe.replace(poster="2")), tmp_path / "map.pdf")
    lap = pdf_pixels(path, 1)[100:1500, 1905:1995]
    assert lap.std() > 15 and np.abs(lap - pdf_pixels(path, 2)[100:1500, 105:195]).mean() < 2

    def strokes(content):
        streams = re.findall(rb"/FlateDecode >>\nstream\n(.*?)\nendstream", content, re.DOTALL)
        return sum(zlib.decompress(stream).count(b" m\n") for stream in streams)

    assert 5000 < strokes(whole) <= strokes(path.read_bytes()) < 1.5 * strokes(whole)


@pytest.mark.parametrize("words", HOSTILE)
@pytest.mark.usefixtures("small_files")
@pytest.mark.sweep
def test_words_stay_text_in_every_file(words, tmp_path):
    source = Source(LAND.replace(title=words, towns=2, places=[{"id": "town-1", "name": words}]))
    svg = ElementTree.parse(saved(source, tmp_path / "contours.svg"))
    layers = {group.get("id"): " ".join(group.itertext()) for group in svg.iterfind("{*}g")}
    assert squeezed(words) in squeezed(layers["names"]) and {"roads", "ferries"} & set(layers)
    path = saved(source, tmp_path / "places.geojson")
    assert f"name (String) = {words}" in run("ogrinfo", "-al", path).decode()
    text = squeezed(pdf_text(saved(source, tmp_path / "map.pdf")))
    assert all(text.count(word) >= 2 for word in words.split())


@pytest.mark.parametrize("kind", ["island", "window", "strip"])
def test_gdal_lays_the_places_on_the_heights(kind, tmp_path):
    source = Source(KINDS[kind]())
    places, heights = (saved(source, tmp_path / name) for name in ("places.geojson", "heights.tif"))
    features = json.loads(places.read_bytes())["features"]
    assert all(
        feature["properties"]["kind"] and feature["properties"]["name"] for feature in features
    )
    towns = [feature for feature in features if feature["properties"]["kind"] == "town"]
    asked = "".join("{} {}\n".format(*town["geometry"]["coordinates"]) for town in towns)
    found = run("gdallocationinfo", "-valonly", "-wgs84", heights, input=asked.encode()).split()
    assert len(towns) == source.recipe.towns
    assert list(map(float, found)) == pytest.approx(
        [t["properties"]["height_m"] for t in towns], abs=0.6
    )


@pytest.mark.parametrize(("name", "grid"), [("foundry.zip", "square"), ("roll20.zip", "hex")])
@pytest.mark.slow
def test_a_tabletops_pictures_have_a_whole_number_of_pixels_to_a_cell(name, grid, tmp_path):
    source = Source(LAND.replace(grid=grid, extent=12, grid_cell=1, shape="2x1"))
    path = saved(source, tmp_path / name)
    with zipfile.ZipFile(path) as archive:
        gm, bare, players = (
            np.asarray(Image.open(archive.open(f"{n}.jpg")).convert("L"), float)
            for n in ("gm", "gm-no-grid", "players")
        )
    lines = (bare - gm).mean(axis=0)
    period = len(lines) / np.abs(np.fft.rfft(lines - lines.mean()))[:30].argmax()
    assert np.abs(gm - players).max() > 100
    shown = Image.fromarray(bare.astype(np.uint8)).resize(source.picture.size)
    assert np.corrcoef(np.ravel(shown), np.ravel(source.picture.convert("L")))[0, 1] > 0.9
    if grid == "square":
        assert Note(path)["Grid Size"] == 200 and gm.shape == (1200, 2400)
        assert (lines[200::200] > 10).all() and np.abs(lines[100::200]).max() < 1
    else:
        assert "840 x 420 pixels" in Note(path).text and "902 x 464" in Note(path).text
        assert period == 3 * 70 / 2 and gm.shape[1] == 3 * 840


@pytest.mark.slow
def test_a_free_account_at_roll20_can_upload_each_picture(tmp_path):
    recipe = Recipe.from_link("/l/1/world/misty-isle/?size=513&grid=hex&grid_cell=0.25")
    with zipfile.ZipFile(saved(Source(recipe), tmp_path / "roll20.zip")) as archive:
        assert 5e6 < max(file.file_size for file in archive.infolist()) <= 10e6


@pytest.mark.parametrize(("rows", "cell", "pictured"), [(129, 0.1, 50), (513, 0.1, 16)])
@pytest.mark.slow
def test_foundry_gets_cells_of_at_least_50_pixels(rows, cell, pictured, tmp_path):
    recipe = import_heightmap(land_m(rows, 17), spacing=100 + 50 * (rows < 200), grid_cell=cell)
    note = Note(saved(Source(recipe), tmp_path / "foundry.zip"))
    cells = recipe.width_km / cell * np.array([1, recipe.depth_share])
    assert note["Grid Size"] == 50 and note["Scene Dimensions"] == pytest.approx(50 * cells)
    assert Image.open(note.folder / "gm.jpg").size == pytest.approx(pictured * cells)
    assert ("stretches" in note.text) == (pictured < 50)
