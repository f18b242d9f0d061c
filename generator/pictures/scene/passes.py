"""A scene taken apart, pixel for pixel: its light, depth, normals, albedo and masks."""

from collections.abc import Callable, Iterator

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.geometry.tracing import MISS
from generator.pictures.scene.panorama import Panorama
from generator.pictures.scene.rendering import metered, whole
from generator.pictures.scene.scene import ALBEDO, COVER, LIGHT, NORMAL, OPEN
from generator.pictures.scene.shot import Shot
from generator.pictures.scene.staging import Staging
from generator.work import stage

SKY_M = 1e10  # the depth that Blender gives the sky
MASKS = {OPEN: ("sky", "water", "buildings"), COVER: ("rock", "snow", "trees")}


def _joined(shots: list[Shot], width: int, strip_of: Callable[[Shot, int, int], Array]) -> Array:
    """Three values by [row, column]."""
    if len(shots) == 1:
        return whole(shots[0], strip_of).swapaxes(0, 1)
    panorama = Panorama(shots[0].optics, width)
    for shot in shots:
        panorama.add(shot.optics, whole(shot, strip_of))
    return panorama.colours.swapaxes(0, 1)


def passes_of(staging: Staging, width: int) -> Iterator[tuple[str, Array]]:
    """Each by name, one at a time, since a large one takes a gigabyte.

    Normals are (east, north, up), and 0 in the sky.
    """
    shots = [Shot(staging.scene, staging.dome, view) for view in staging.views]

    def shown(shows: int) -> Array:
        with stage("Tracing light", shows / 6, (shows + 1) / 6):
            return _joined([shot.showing(shows) for shot in shots], width, Shot.strip)

    yield "picture", metered(staging).exposure * shown(LIGHT)
    yield "albedo", shown(ALBEDO)
    normals = shown(NORMAL) * np.array([1, -1, 1], np.float32)
    yield "normal", normals / np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-4)
    del normals
    for shows in COVER, OPEN:
        yield from zip(MASKS[shows], np.moveaxis(shown(shows), 2, 0), strict=False)
    with stage("Tracing light", 5 / 6, 1):
        # Nearness, unlike distance, can be interpolated between a panorama's faces.
        opens = [shot.showing(OPEN) for shot in shots]
        nearness = _joined(opens, width, lambda shot, *span: 1 / shot.distances(*span))[..., 0]
    yield "depth", np.where(nearness < 2 / MISS, np.float32(SKY_M), 1 / nearness)
