"""Previews are drawn in the web process, so only a few may be drawn at once."""

import io
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from django.conf import settings
from PIL import Image

from gallery.jobs.memory import give_back
from gallery.limits.requesters import current_address
from gallery.limits.right_of_way import giving_way
from gallery.limits.turns import NoTurn, Turns
from gallery.refusals import Refusal
from generator import Recipe
from generator.caches import one_job, remembered
from generator.explorer.levels import level_pictures
from generator.explorer.look_round.pictures import face_of
from generator.pictures.map.tiles import Tile
from generator.preview import map_tile, preview

# With those being drawn, these leave some of the web server's 16 threads to answer pages.
MOST_WAITING, MOST_LARGE_WAITING = 8, 3
WAIT_SECONDS = 4
SHARP_WIDTH = 1280
FIRST_SHARP_LEVEL = 2  # of a look round: a face of any lower level has fewer pixels than a preview
DEAR_SECONDS = 0.7  # a quicker picture leaves its working memory for the next, as a slider moves

_turns = Turns(settings.MAX_PREVIEWS, MOST_WAITING)
_large_turns = Turns(max(settings.MAX_PREVIEWS // 2, 1), MOST_LARGE_WAITING)


@contextmanager
def drawing_turn(
    *, may_wait: bool = True, is_large: bool = False, is_for_map: bool = False
) -> Iterator[None]:
    """Wait briefly for leave to run the engine here, or raise a Refusal.

    A large picture costs about four previews, so such pictures get only half of the places.
    A map asks for many things at once. They queue apart, so their visitor's preview can pass them.
    """
    address, wait_s = current_address(), WAIT_SECONDS if may_wait else 0
    among_large = _large_turns.take(address, 3 * wait_s) if is_large else nullcontext()
    try:
        with (
            giving_way(),
            among_large,
            _turns.take(f"{address} map" if is_for_map else address, wait_s),
        ):
            started = time.monotonic()
            with one_job():
                yield
            if time.monotonic() - started > DEAR_SECONDS:
                give_back()
    except NoTurn as error:
        message = "Many previews are being drawn just now."
        raise Refusal(message, status=503, retry_after_s=1) from error


def as_webp(picture: Image.Image) -> bytes:
    out = io.BytesIO()
    picture.save(out, "WEBP", quality=86, method=0)
    return out.getvalue()


@remembered
def preview_webp(recipe: Recipe) -> bytes:
    with drawing_turn():
        return as_webp(preview(recipe))


@remembered
def tile_webp(recipe: Recipe, tile: Tile) -> bytes:
    with drawing_turn(is_for_map=True):
        return as_webp(map_tile(recipe, tile))


@remembered
def level_webps(level: Recipe) -> dict[str, bytes]:
    with drawing_turn():
        return {name: as_webp(picture) for name, picture in level_pictures(level).items()}


def sharp_preview_webp(recipe: Recipe) -> bytes | None:
    """A larger preview for someone who has paused, or None if it would have to wait for a turn."""
    with suppress(Refusal), drawing_turn(may_wait=False, is_large=True):
        return as_webp(preview(recipe, SHARP_WIDTH))
    return None


@remembered
def face_webp(spot: Recipe, level: int, number: int) -> bytes:
    """The sharp levels are large pictures, and never wait: anyone who does goes before them."""
    is_sharp = level >= FIRST_SHARP_LEVEL
    with drawing_turn(may_wait=not is_sharp, is_large=is_sharp, is_for_map=level > 0):
        return as_webp(face_of(spot, level, number))
