"""The first look round from a new spot, against a preview from a new spot, on two threads."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from statistics import median

from benchmarks.harness import best_seconds
from generator import Recipe
from generator.explorer.look_round.pictures import face_of
from generator.explorer.look_round.spots import pictured_part, under_its_camera
from generator.pictures.scene.faces import LEVELS
from generator.preview import preview
from generator.recipe.draft import Draft
from generator.work import working

LANDS = (
    *(Recipe("earthlike", seed, shot="meadow") for seed in "12345"),
    Recipe("continent", "1", view="scene", shot="meadow"),
)
TARGET, REPEATS = 3, 3  # the first in previews


def _walk(spot: Recipe) -> Iterator[Recipe]:
    """Each spot is a few metres on, so that no staging is left from the last."""
    return (spot.replace(stand_east=spot.stand_east + 0.003 * step) for step in count(1))


def _preview(spots: Iterator[Recipe]) -> None:
    preview(next(spots))


def _faces(spots: Iterator[Recipe], faces: int) -> None:
    spot = pictured_part(next(spots))
    for number in range(faces):
        face_of(spot, 0, number)


def run() -> None:
    ratios = []
    with working(threads=2):
        for land in LANDS:
            spots = _walk(under_its_camera(Draft.of(land)).recipe)
            tasks = (partial(_faces, spots, faces) for faces in (1, len(LEVELS[0].faces)))
            peer, first, whole = best_seconds(partial(_preview, spots), *tasks, repeats=REPEATS)
            ratios.append(whole / peer)
            print(
                f"  {land.method} {land.seed}: a preview {peer:.2f} s; the first face "
                f"{first / peer:.1f} previews, and all round {whole / peer:.1f}",
                flush=True,
            )
    verdict = "met" if max(ratios) <= TARGET else "MISSED"
    found = f"median {median(ratios):.1f} previews, most {max(ratios):.1f}"
    print(f"  all round: {found} (target {TARGET} {verdict})")
