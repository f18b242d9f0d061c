"""Skerry installed outside the checkout. Building it needs the package index."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import distributions

import pytest
from PIL import Image

from tests.support.drawings import drawn
from tests.support.heightmaps import geotiff, land_m
from tests.support.programs import require
from tests.support.recipes import SMALL
from tests.support.servers import ROOT, run_command


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *arguments, "--no-deps"], check=True)


def install(what, folder):
    """Give the `skerry` command, and the variables under which it finds its own code."""
    pip("install", what, "--no-compile", "--target", folder)
    program = shutil.which("skerry", path=folder / ("Scripts" if os.name == "nt" else "bin"))
    return {"program": [program], "PYTHONPATH": str(folder)}


def files_in(folder):
    return {
        path.relative_to(folder): path.read_bytes()
        for package in ("gallery", "generator", "terrain_site")
        for path in (folder / package).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip("wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


@pytest.mark.slow
def test_installed_from_a_wheel_it_serves_draws_imports_and_prints_a_map(
    wheel, tmp_path, new_server
):
    installed = install(wheel, tmp_path / "site")
    [package] = distributions(path=[str(tmp_path / "site")])
    needs = [need for need in package.requires if "extra ==" not in need]
    assert len(needs) == len((ROOT / "requirements.txt").read_text().splitlines())

    server = new_server(**installed).start()
    visitor = server.visitor()
    assert "skerry createsuperuser" in server.console
    assert visitor.get("/static/css/base.css").status_code == 200
    assert visitor.picture_on(visitor.submit(**SMALL)).startswith(b"RIFF")

    def render(*arguments):
        result = run_command("render", *arguments, data=tmp_path / "data", **installed)
        assert result.returncode == 0, result.stderr

    render(drawn("island", size=65).replace(width=96).link, "-o", "drawn.png")
    assert Image.open(tmp_path / "drawn.png").width == 96
    (tmp_path / "survey.tif").write_bytes(geotiff(land_m()))
    render("--heightmap=survey.tif", "--set=size=65", "--set=title=Home", "-o", "map.pdf")
    assert "Home" in subprocess.check_output(
        [require("pdftotext"), tmp_path / "map.pdf", "-"], text=True
    )


@pytest.mark.slow
def test_installed_from_a_git_url_it_is_the_same_as_the_wheel(wheel, tmp_path):
    """The working tree is committed to a repository of its own, so that unsaved work counts."""
    repository = tmp_path / "skerry.git"
    git = [require("git"), f"--git-dir={repository}", "-c", "commit.gpgsign=false"]
    subprocess.run([*git, "init", "-q", "--bare"], check=True)
    git += [f"--work-tree={ROOT}", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    subprocess.run([*git, "add", "-A"], cwd=ROOT, check=True)
    subprocess.run([*git, "commit", "-qm", "Test"], cwd=ROOT, check=True)

    installed = install(f"git+{repository.as_uri()}", tmp_path / "from-git")
    install(wheel, tmp_path / "from-wheel")
    assert files_in(tmp_path / "from-git") == files_in(tmp_path / "from-wheel") != {}
    assert (
        "up" in run_command("help", "--commands", data=tmp_path / "d", **installed).stdout.split()
    )
