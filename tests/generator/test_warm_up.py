import os
import subprocess
import sys

import numpy as np
from numba.core.dispatcher import Dispatcher

from generator import PRESETS, Recipe, Terrain, draw, generate
from generator.warm_up import warm_up
from tests.support.drawings import DRAWINGS, drawn
from tests.support.recipes import survey
from tests.support.servers import ROOT


def compiled():
    modules = [module for name, module in sys.modules.items() if name.startswith("generator")]
    kernels = {k for module in modules for k in vars(module).values() if isinstance(k, Dispatcher)}
    return {(kernel.py_func.__name__, types) for kernel in kernels for types in kernel.signatures}


def test_after_the_warm_up_no_picture_waits_for_the_compiler():
    warm_up()
    ready = compiled()
    odd = [
        Recipe("world", "odd", shape="4x1", extent=1, summit=9000, tilt=90, lens=14, mist=1),
        Recipe("midpoint", "odd", water=0.95, hour=6, sun=0, cloudiness=0, aspect="portrait"),
        Recipe("spline-noise", "odd", density=20, framing="block", distance=0, altitude=2),
    ]
    brought = Recipe(seed="odd", **survey())
    odd += [brought, brought.replace(weathering=1), *map(drawn, DRAWINGS)]
    for recipe in [*PRESETS.values(), *odd]:
        small = recipe.replace(size=48, width=64)
        draw(generate(small), small)
    draw(Terrain(np.zeros((33, 33), np.float32), spacing_m=375), Recipe("world", "0", width=64))
    assert compiled() == ready


def in_a_new_process(script, **variables):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | variables, text=True).strip()


# One small landscape stands for the whole warm-up, which takes minutes in an empty cache.
SHORT_WARM_UP = """
from generator import warm_up
warm_up.EXERCISES, warm_up.EXPORTS = {"midpoint": warm_up.EXERCISES["midpoint"]}, ()
warm_up.draw = lambda terrain, recipe: None
warm_up.warm_up()
"""
IS_COMPILED = "from generator.warm_up import is_compiled; print(is_compiled())"


def test_a_cache_counts_only_on_its_own_processor_and_while_it_is_whole(tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)}
    other_processor = {**cache, "NUMBA_CPU_NAME": "generic"}
    in_a_new_process(SHORT_WARM_UP, **cache)
    ours = {path: path.read_bytes() for path in tmp_path.rglob("*.nb[ic]")}
    assert in_a_new_process(IS_COMPILED, **cache) == "True"
    assert in_a_new_process(IS_COMPILED, **other_processor) == "False"

    in_a_new_process(SHORT_WARM_UP, **other_processor)
    assert all(path.read_bytes() == content for path, content in ours.items())

    min(ours).unlink()
    assert in_a_new_process(IS_COMPILED, **cache) == "False"


def test_after_the_warm_up_no_file_needs_another_kernel():
    """In a new process, since other tests have left kernels in this one."""
    script = """
import io
from generator import Recipe
from generator.explorer.land_file import write_explorer
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.warm_up import warm_up
from tests.generator.test_warm_up import compiled

warm_up()
ready = compiled()
for method, shape in ("world", "16x9"), ("diamond-square", "square"):
    source = Source(Recipe(method, "odd", size=65, width=64, shape=shape))
    for write in write_explorer, *(format.write for format in FORMATS.values()):
        write(source, io.BytesIO())
print(sorted(map(str, compiled() - ready)))
"""
    assert in_a_new_process(script) == "[]"
