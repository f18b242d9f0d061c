"""The default scene against POV-Ray, on five seeds, with the same heights, camera and two threads.

POV-Ray gets shadows, fog and reflecting water, and its whole run is timed. Ours starts from nothing
each time, so it includes growing the land, choosing the camera, and all baking.
"""

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.harness import best_seconds
from generator import Recipe, draw, generate
from generator.caches import store
from generator.land.terrain import Terrain
from generator.pictures.scene.rendering import draw_scene
from generator.pictures.scene.staging import staged
from generator.preview import PREVIEW_SIZE, PREVIEW_WIDTH
from generator.vectors import Triple
from generator.work import working

SCENE = """
#version 3.7;
global_settings {{ assumed_gamma 1 }}
camera {{ location {eye} direction {forward} * {focal} right {right} * 1920 up {up} * 1080 }}
light_source {{ {sun} * 1000 color rgb <1.4, 1.3, 1.1> parallel point_at 0 }}
sky_sphere {{ pigment {{ gradient y color_map {{ [0 rgb <.7, .8, .9>] [.4 rgb <.2, .4, .8>] }} }} }}
fog {{ distance 40 color rgb <.7, .8, .9> }}
height_field {{
  png "heights.png" gamma 1 smooth
  pigment {{ gradient y color_map {{ [.2 rgb <.1, .2, .05>] [.6 rgb .3] [.8 rgb .9] }} }}
  finish {{ ambient .15 }}
  scale <{width}, {relief}, {depth}> translate <0, {lowest}, -{depth}>
}}
plane {{
  y, 0 pigment {{ rgb <.01, .08, .15> }} normal {{ bumps .1 scale .02 }}
  finish {{ reflection {{ .05, 1 fresnel }} }} interior {{ ior 1.33 }}
}}
"""
OPTIONS = "+Iscene.pov +Oscene.png +W1920 +H1080 +A0.1 +AM2 +R2 +WT2 -D"


def _picture(recipe: Recipe) -> object:
    return draw(generate(recipe), recipe)


def _small_picture(recipe: Recipe) -> object:
    return draw_scene(generate(recipe.replace(size=PREVIEW_SIZE)), recipe, PREVIEW_WIDTH)


def _from_nothing(task: Callable[[Recipe], object], recipe: Recipe) -> object:
    store.forget()
    return task(recipe)


SEEDS = [f"bench-{number}" for number in range(5)]
DEAREST = {"shot": "lake", "weather": "storm", "season": "autumn"}


def _vector(point: Triple, scale: float = 1) -> str:
    """POV-Ray's axes are east, up and north."""
    return f"<{point[0] * scale}, {point[2] * scale}, {-point[1] * scale}>"


def _write_scene(folder: Path, terrain: Terrain, recipe: Recipe) -> None:
    scene, _, (optics,) = staged(terrain, recipe)
    relief_m = terrain.highest_m - terrain.lowest_m
    levels = (terrain.heights_m - terrain.lowest_m) * (65535 / relief_m)
    Image.fromarray(levels.astype(np.uint16)).save(folder / "heights.png")
    vectors = {name: _vector(getattr(optics, name)) for name in ("forward", "right", "up")}
    text = SCENE.format(
        **vectors, eye=_vector(optics.eye, 0.001), sun=_vector(scene.light.sun), focal=optics.focal,
        width=terrain.width_m / 1000, depth=terrain.depth_m / 1000, relief=relief_m / 1000,
        lowest=terrain.lowest_m / 1000,
    )  # fmt: skip
    (folder / "scene.pov").write_text(text)


def run() -> None:
    if not shutil.which("povray"):
        print("  skipped: povray is not installed")
        return
    names = "the default scene", "its preview", "with 12 towns", "a storm over a lake"
    rows = []
    with working(threads=2), tempfile.TemporaryDirectory() as folder:
        peer = partial(
            subprocess.run,
            ["povray", *OPTIONS.split()],
            cwd=folder,
            check=True,
            capture_output=True,
        )
        for seed in SEEDS:
            recipe = Recipe("earthlike", seed)
            _write_scene(Path(folder), generate(recipe), recipe)
            jobs = (
                (_picture, recipe), (_small_picture, recipe), (_picture, recipe.replace(towns=12)),
                (_picture, recipe.replace(**DEAREST)),
            )  # fmt: skip
            rows.append(
                best_seconds(peer, *(partial(_from_nothing, *job) for job in jobs), repeats=1)
            )
    peers, *ours = np.transpose(rows)
    print(f"  POV-Ray: a median of {np.median(peers):.2f} s")
    for name, seconds in zip(names, ours, strict=True):
        ratios = peers / seconds
        print(
            f"  {name}: {np.median(seconds):.2f} s, {np.median(ratios):.2f}× as fast "
            f"(from {ratios.min():.2f} to {ratios.max():.2f})"
        )
