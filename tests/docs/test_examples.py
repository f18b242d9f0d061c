"""The manual's examples run as they are printed, and its lists are whole."""

import re
import shlex
import zipfile
from pathlib import Path

import pytest
import tifffile
from django.core.management import call_command

from generator.exports.formats import FORMATS
from generator.recipe import reference
from tests.support.heightmaps import geotiff, land_m
from tests.support.servers import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def code(name, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written():
    return {path.name for path in Path().iterdir()}


def test_the_settings_page_is_current():
    assert page("settings.md") == reference.markdown(), "Run: python -m generator.recipe.reference"


def test_the_settings_page_spells_out_defaults_that_depend_on_others():
    assert "| 0.9 with method=midpoint; otherwise 0.8 |" in reference.markdown()


def test_the_python_examples_run(capsys):
    exec(code("python.md", "python"), {})
    assert "size Grid size (size) must be" in capsys.readouterr().out
    assert written() == {"map.png", "fjords.stl", "fjords-unity.zip", "fjords.json"}


def test_the_command_line_examples_run_at_a_small_size():
    for line in code("command-line.md", "sh").splitlines():
        call_command(*shlex.split(line)[2:], "--set=size=33", "--set=view=map", "--set=width=64")
    assert written() >= {"isle-unity.zip", "fjords.stl", "volcano-3-heightmap.png"}


@pytest.mark.slow
def test_the_first_world_has_its_town_in_the_level():
    exec(code("first-world.md", "python").replace("realms=6,", "realms=6, width=200,"), {})
    assert written() == {"world.png", "town.png", "view.png", "town-unity.zip"}
    with zipfile.ZipFile("town-unity.zip") as level:
        assert b"Ashford" in level.read("places.csv")
        assert level.read("buildings.csv").count(b"house") > 100


@pytest.mark.parametrize("name", ["earthlike.md", "drawing.md", "editing.md", "heightmaps.md"])
def test_the_examples_of_land_at_true_scale_run(name):
    Path("survey.tif").write_bytes(geotiff(land_m()))
    exec(code(name, "python"), {})
    for line in code(name, "sh").splitlines():
        call_command(*shlex.split(line)[2:], "--set=width=64")
        assert line.split()[-1] in written()


def test_the_api_example_runs(server):
    exec(code("api.md", "python").replace("http://127.0.0.1:8000", server.url), {})
    assert Path("fjords.glb").read_bytes().startswith(b"glTF")
    assert tifffile.imread("fjords.tif").shape == (129, 129)


def test_every_file_is_in_the_manual():
    assert [name for name in FORMATS if f"`{name}`" not in page("exports.md")] == []


@pytest.mark.parametrize(
    "path", [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")], ids=lambda p: p.name
)
def test_every_link_and_picture_leads_somewhere(path):
    text = re.sub(r"```.*?```|`[^`]*`", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = path.parent / file if file else path
        assert target.exists(), file
        if heading:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}
            assert heading in slugs, f"{file}#{heading}"
