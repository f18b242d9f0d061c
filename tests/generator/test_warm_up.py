import io
import os
import subprocess
import sys

import numpy as np
import psutil
import pytest
from numba.core.dispatcher import Dispatcher
from pytest import MonkeyPatch

from generator import PRESETS, Recipe, draw, generate
from generator.explorer.land_file import write_explorer
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.land.grid import GridLand
from generator.warm_up import warm_up
from tests.support.drawings import DRAWINGS, drawn
from tests.support.files import shrink_files
from tests.support.programs import wait_for
from tests.support.recipes import survey
from tests.support.servers import ROOT, is_alive


def compiled():
    modules = [module for name, module in sys.modules.items() if name.startswith("generator")]
    kernels = {k for module in modules for k in vars(module).values() if isinstance(k, Dispatcher)}
    return {(kernel.py_func.__name__, types) for kernel in kernels for types in kernel.signatures}


def kernels_that_the_warm_up_misses():
    warm_up()
    ready = compiled()
    odd = [
        Recipe("world", "odd", shape="4x1", extent=1, summit=9000, tilt=90, lens=14, mist=1),
        Recipe("midpoint", "odd", water=0.95, hour=6, sun=0, cloudiness=0, aspect="portrait"),
        Recipe("spline-noise", "odd", density=20, framing="block", distance=0, altitude=2),
    ]
    brought = Recipe(seed="odd", **survey())
    odd += [brought, brought.replace(weathering=1)]
    for name in DRAWINGS:
        generate(drawn(name, size=48))
    kinds = ("view", "landform", "weather", "palette")
    one_of_each = {(each.method, *map(each.settings.get, kinds)): each for each in PRESETS.values()}
    for recipe in [*one_of_each.values(), *odd]:
        small = recipe.replace(size=48, width=64)
        draw(generate(small), small)
    draw(
        GridLand(np.zeros((33, 33), np.float32), spacing_m=375).terrain(),
        Recipe("world", "0", width=64),
    )
    shrink_files(MonkeyPatch())
    for method, shape in ("world", "16x9"), ("diamond-square", "square"):
        source = Source(Recipe(method, "odd", size=65, width=64, shape=shape))
        for write in write_explorer, *(format.write for format in FORMATS.values()):
            write(source, io.BytesIO())
    return sorted(name for name, _ in compiled() - ready)


def in_a_new_process(script, **variables):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | variables, text=True).strip()


# Two small exercises stand for the whole warm-up, which takes a minute in an empty cache.
FEW = ["midpoint", "mended seams"]
SHORT_WARM_UP = f"from generator.warm_up import *; compile_if_needed(print, {FEW})"
IS_COMPILED = f"from generator.warm_up import is_compiled; print(is_compiled({FEW}))"


@pytest.mark.slow
def test_a_cache_counts_only_on_its_own_processor_and_while_it_is_whole(tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)}
    other_processor = {**cache, "NUMBA_CPU_NAME": "generic"}
    assert sorted(in_a_new_process(SHORT_WARM_UP, **cache).splitlines()) == sorted(FEW)
    ours = {path: path.read_bytes() for path in tmp_path.rglob("*.nb[ic]")}
    assert in_a_new_process(IS_COMPILED, **cache) == "True"
    assert in_a_new_process(IS_COMPILED, **other_processor) == "False"

    in_a_new_process(SHORT_WARM_UP, **other_processor)
    assert all(path.read_bytes() == content for path, content in ours.items())

    min(ours).unlink()
    assert in_a_new_process(IS_COMPILED, **cache) == "False"


@pytest.mark.slow
def test_processes_that_want_the_same_kernels_compile_each_once(tmp_path):
    command = [sys.executable, "-c", "from generator import *; generate(Recipe('midpoint', '0'))"]
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_DEBUG_CACHE": "1"}
    options = {"cwd": ROOT, "env": variables, "stdout": subprocess.PIPE, "text": True}
    processes = [subprocess.Popen(command, **options) for _ in range(3)]
    saved = "".join(process.communicate()[0] for process in processes).count("data saved")
    assert saved == len(list(tmp_path.rglob("*.nbc"))) > 0


def test_helpers_end_with_the_process_that_started_them(tmp_path):
    script = "from generator.warm_up import *; compile_if_needed(lambda s: print(s, flush=True))"
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    with psutil.Popen(
        [sys.executable, "-c", script], cwd=ROOT, env=variables, stdout=subprocess.PIPE
    ) as parent:
        parent.stdout.readline()
        helpers = parent.children()
        parent.kill()
    wait_for(lambda: not any(map(is_alive, helpers)), "the helpers to end")
    assert helpers and not list(tmp_path.rglob("scenes.json"))


@pytest.mark.slow
def test_after_the_warm_up_no_picture_or_file_waits_for_the_compiler():
    """In a new process, since other tests have left kernels in this one."""
    script = "from tests.generator.test_warm_up import *; print(kernels_that_the_warm_up_misses())"
    assert in_a_new_process(script) == "[]"
