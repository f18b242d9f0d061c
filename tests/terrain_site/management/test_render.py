import io
import json
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from PIL import Image

from generator import PRESETS, generate
from generator.exports.formats import FORMATS
from generator.exports.reading import read_recipe
from generator.recipe.catalogue import SETTINGS
from tests.support.heightmaps import geotiff, land_m
from tests.support.programs import wait_for
from tests.support.recipes import small
from tests.support.servers import MANAGE, environment, run_command

LINK = small().link


def test_it_writes_files_without_a_data_folder_and_makes_none(tmp_path):
    outputs = "-o", "isle.png", "-o", "isle.npy"
    result = run_command("render", f"https://example.org{LINK}", *outputs, data=tmp_path / "data")
    assert (result.returncode, result.stderr) == (0, "")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["isle.npy", "isle.png"]
    assert Image.open(tmp_path / "isle.png").width == 96
    np.testing.assert_array_equal(np.load(tmp_path / "isle.npy"), generate(small()).heights_m)


def test_a_fault_is_one_line_and_a_failing_exit_code(tmp_path):
    result = run_command("render", "/l/1/midpoint/a/?size=9", "-o", "a.png", data=tmp_path / "data")
    [line] = result.stderr.splitlines()
    assert result.returncode == 1 and "17 to 4097" in line


@pytest.mark.parametrize(
    ("link", "output", "cause"),
    [
        ("misty\nisle", "b.png", "not a permalink"),
        (LINK + "&hurts=1", "b.png", "Did you mean “hurst”"),
        (LINK, "b.doc", "End its name like one of: picture.png"),
        (LINK, "missing/b.png", "there is no folder"),
        (LINK, ".", "is a folder"),
    ],
)
def test_bad_input_is_named_before_any_file_is_written(tmp_path, link, output, cause):
    with pytest.raises(CommandError, match=cause) as caught:
        call_command("render", link, "-o", str(tmp_path / "a.png"), "-o", str(tmp_path / output))
    assert "\n" not in str(caught.value)
    assert list(tmp_path.iterdir()) == []


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def render(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, **options: call_command("render", *arguments, **options)


def recipe_in(name):
    return read_recipe(Path(name).read_bytes())


@pytest.mark.usefixtures("small_files")
def test_every_format_is_written_under_its_own_name(render, tmp_path):
    render(LINK, *(f"-oisle-{name}" for name in FORMATS))
    assert {path.name for path in tmp_path.iterdir()} == {f"isle-{name}" for name in FORMATS}
    assert Image.open("isle-heightmap.png").mode == "I;16"


def test_it_starts_from_a_preset_a_recipe_or_a_picture(render):
    render(
        "Fjords", "--set", "size=33", "--set", "view = map", "--set=width=96", "-oa.json", "-oa.jpg"
    )
    expected = PRESETS["fjords"].replace(size=33, view="map", width=96)
    render("a.json", "--set", "print-width=80 mm", "-ob.json")
    render("a.jpg", "--set", "seed=Far Isle", "-oc.json")
    assert recipe_in("b.json") == expected.replace(print_width=80)
    assert recipe_in("c.json") == expected.replace(seed="far-isle")


def test_each_seed_gets_its_own_files_and_a_line_of_progress(render, capsys):
    render(LINK, "--seeds", "09-10, Far Isle,10", "-o", "{seed}/heights.npy")
    lines = capsys.readouterr().out.splitlines()
    for number, (seed, line) in enumerate(zip(["09", "10", "far-isle"], lines, strict=True), 1):
        assert line == f"{number}/3 {seed}/heights.npy  {small(seed=seed).link}"
        np.testing.assert_array_equal(
            np.load(f"{seed}/heights.npy"), generate(small(seed=seed)).heights_m
        )


def test_a_batch_can_go_on_where_it_stopped(render):
    Path("1.npy").write_text("kept")
    render(LINK, "--seeds=1..2", "-o{seed}.npy", "--skip-existing")
    assert Path("1.npy").read_text() == "kept" and np.load("2.npy").shape == (33, 33)


def test_a_terminal_gets_a_bar_unless_it_asks_for_quiet(render, capsys):
    shown, quiet = Terminal(), Terminal()
    render(LINK, "-oa.stl", "--quiet", stderr=quiet)
    assert quiet.getvalue() == capsys.readouterr().out == ""
    render(LINK, "-oa.stl", stderr=shown)
    assert "50% 1/1 a.stl: Simplifying the mesh" in shown.getvalue()


@pytest.mark.parametrize(
    ("topic", "names"),
    [("presets", PRESETS), ("settings", ["method", *SETTINGS]), ("formats", FORMATS)],
)
def test_it_lists(render, capsys, topic, names):
    render(f"--list-{topic}")
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(names)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["fiords", "-oa.png"], "Did you mean “fjords”"),
        (["lost.json", "-oa.png"], "a file that exists"),
        ([".", "-oa.png"], "Cannot read"),
        (["fjords"], "Name a landscape and a file"),
        (["fjords", "-oa.zip"], "unreal.zip, unity.zip, godot.zip"),
        (["fjords", "-oa.png", "--set=size"], "name=value"),
        (["fjords", "-oa.png", "--set=self=1"], "no setting called “self”"),
        (["fjords", "-oa.png", "--set=size=1e9"], "17 to 4097"),
        (["fjords", "-oa.png", "--seeds=1-2"], "would overwrite"),
        (["fjords", "-o{seed}.png", "--seeds=5-1"], "backwards"),
        (["fjords", "-o{seed}.png", "--seeds=1-99999999999999999999"], "at most 100,000"),
        (["fjords", "-o{seed}.png", "--seeds=,"], "a range or a list"),
        (["fjords", "-omissing/{seed}/a.png"], "there is no folder “missing”"),
        (["fjords", "-o" + "a" * 300 + ".png"], "too long"),
    ],
)
def test_a_bad_request_is_one_line_and_writes_nothing(render, tmp_path, arguments, cause):
    with pytest.raises(CommandError, match=cause) as caught:
        render(*arguments)
    assert "\n" not in str(caught.value) and list(tmp_path.iterdir()) == []


def test_an_unknown_option_is_one_line_too(tmp_path):
    result = run_command("render", "fjords", "--size", 9, data=tmp_path / "data")
    [line] = result.stderr.splitlines()
    assert result.returncode == 2 and "--size" in line


def test_it_says_when_a_setting_does_nothing_or_the_heights_are_not_those_recorded(render, capsys):
    render(LINK, "--set=erosion=3", "-oa.json")
    assert "erosion does nothing here. Only when method is subdivision." in capsys.readouterr().err
    render("a.json", "--seeds=tiny,other", "-o{seed}.npy")
    assert capsys.readouterr().err == ""
    Path("a.json").write_text(json.dumps({**json.loads(Path("a.json").read_text()), "seed": "b"}))
    with pytest.raises(CommandError, match="differ from the recipe's heights_sha256"):
        render("a.json", "-oa.npy")
    assert not Path("a.npy").exists()


def test_being_stopped_while_writing_leaves_no_half_file(tmp_path):
    command = [*MANAGE, "render", small(size=1025, hurst=0.1).link, "-o", "a.stl"]
    with subprocess.Popen(command, cwd=tmp_path, env=environment(tmp_path / "data")) as process:
        wait_for(lambda: list(tmp_path.iterdir()), "the file to be begun")
        process.terminate()
    assert (process.returncode, list(tmp_path.iterdir())) == (128 + signal.SIGTERM, [])


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        (["--set=tiles=2", "-oheightmap.png"], "“Tiles” does not apply to heightmap.png"),
        (["--set=tiles=2", "-oheightmap.png", "-ounity.zip"], "“Tiles” does not apply"),
        (["--set=print_width=80", "-oa.png"], "print_width makes no difference to picture.png"),
        (["--set=width=200", "-oheightmap.png"], "width makes no difference to heightmap.png"),
        (["--set=climate=arid", "-oa.stl", "-oa.npy"], "no difference to model.stl or heights.npy"),
        (["--set=water=0.95", "--set=seed=rep", "-oa.stl"], "a.stl: The sea's depth is limited"),
    ],
)
def test_it_says_once_what_a_file_ignores_or_suffers_from(render, capsys, arguments, note):
    render(LINK, *arguments)
    [line] = capsys.readouterr().err.splitlines()
    assert note in line


def test_a_setting_that_one_of_the_files_follows_gets_no_note(render, capsys):
    render(LINK, "--set=print_width=80", "--set=width=100", "-oa.stl", "-oa.png")
    assert capsys.readouterr().err == ""


def test_a_heightmap_comes_out_unchanged_and_its_link_needs_that_file(tmp_path, capsys):
    file, other, out = tmp_path / "ben.tif", tmp_path / "other.tif", tmp_path / "out.npy"
    file.write_bytes(geotiff(land_m(70, 40)))
    other.write_bytes(geotiff(land_m()))
    call_command("render", heightmap=str(file), output=[str(out)])
    np.testing.assert_array_equal(np.load(out), land_m(70, 40))
    link = capsys.readouterr().out.split()[-1]
    call_command("render", link, heightmap=str(file), output=[str(out)])
    for options, cause in ({}, "Give its file"), ({"heightmap": str(other)}, "not the heightmap"):
        with pytest.raises(CommandError, match=cause):
            call_command("render", link, output=[str(out)], **options)


def test_an_open_question_names_its_cause_and_its_flag(tmp_path):
    land_m().tofile(file := tmp_path / "a.raw")
    options = {"heightmap": str(file), "output": [str(tmp_path / "a.npy")]}
    with pytest.raises(CommandError, match=r"no header.*--read-as numbers=.*float32"):
        call_command("render", **options)
    with pytest.raises(CommandError, match="cannot be above"):
        call_command("render", "--read-as=numbers=float32", "--set=highest=1", **options)
