import json
import os
import subprocess
import sys

import pytest
from numpy._core._multiarray_umath import __cpu_dispatch__

from generator import Recipe
from generator.recipe.edits.tools import TOOLS
from tests.releases.golden import UNEDITED, edited_with, outcome, promised, recipes
from tests.support.servers import ROOT

FEATURES = ("closeup", "shot", "sketch", "smoothing", "stand_east", "towns", "weathering")


def tiered(links):
    """The quick tier has one small link of each method, landform and feature."""
    seen = set()
    for link in links:
        recipe = Recipe.from_link(link)
        kind = (
            recipe.method,
            recipe.settings.get("landform"),
            *(n in recipe.changed for n in FEATURES),
        )
        is_quick = recipe.size <= 600 and kind not in seen
        seen |= {kind} if is_quick else set()
        yield pytest.param(link, marks=() if is_quick else pytest.mark.slow)


@pytest.mark.parametrize("link", list(tiered(promised())))
def test_a_link_keeps_its_heights_its_camera_and_its_sun(link):
    assert outcome(link) == promised()[link]


def test_every_method_landform_and_land_setting_has_a_golden_link():
    assert {recipe.link for recipe in recipes()} <= set(promised())


@pytest.mark.parametrize("tool", TOOLS)
def test_every_edit_tool_has_a_golden_link_and_only_cover_leaves_its_heights(tool):
    link = edited_with(tool).link
    assert [edit["tool"] for edit in Recipe.from_link(link).edits] == [tool]
    assert (promised()[link][0] == promised()[UNEDITED.link][0]) == bool(TOOLS[tool].cover)


@pytest.mark.slow
def test_one_thread_of_a_processor_without_vector_units_keeps_them_too():
    links = [link for link in promised() if "size=" in link and "size=4097" not in link]
    script = (
        "import json, sys; from tests.releases.golden import outcome\n"
        "print(json.dumps([outcome(link) for link in sys.argv[1:]]))"
    )
    plain = {
        "NUMBA_CPU_NAME": "generic",
        "NPY_DISABLE_CPU_FEATURES": " ".join(__cpu_dispatch__),
        "SKERRY_THREADS": "1",
    }
    command = [sys.executable, "-c", script, *links]
    printed = subprocess.check_output(command, cwd=ROOT, env=os.environ | plain)
    assert json.loads(printed) == [promised()[link] for link in links]
