"""Previews are drawn in the web process, so only a few may be drawn at once."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache

from django.conf import settings
from PIL import Image

from gallery.limits.requesters import current_address
from gallery.limits.turns import NoTurn, Turns
from gallery.refusals import Refusal
from generator import Recipe
from generator.explorer.levels import level_pictures
from generator.preview import board_map, preview

MOST_WAITING = 8  # half of the web server's threads, so that pages are always answered
WAIT_SECONDS = 4
SHARP_WIDTH = 1280

_turns = Turns(settings.MAX_PREVIEWS, MOST_WAITING)
_sharpening = threading.Lock()


@contextmanager
def drawing_turn(*, may_wait: bool = True) -> Iterator[None]:
    """Wait briefly for leave to run the engine here, or raise a Refusal."""
    try:
        with _turns.take(current_address(), WAIT_SECONDS if may_wait else 0):
            yield
    except NoTurn as error:
        message = "Many previews are being drawn just now."
        raise Refusal(message, status=503, retry_after_s=1) from error


def as_webp(picture: Image.Image) -> bytes:
    out = io.BytesIO()
    picture.save(out, "WEBP", quality=86, method=0)
    return out.getvalue()


@lru_cache(maxsize=256)
def preview_webp(recipe: Recipe) -> bytes:
    with drawing_turn():
        return as_webp(preview(recipe))


@lru_cache(maxsize=64)
def board_webp(recipe: Recipe) -> bytes:
    with drawing_turn():
        return as_webp(board_map(recipe))


@lru_cache(maxsize=16)
def level_webps(level: Recipe) -> dict[str, bytes]:
    with drawing_turn():
        return {name: as_webp(picture) for name, picture in level_pictures(level).items()}


def sharp_preview_webp(recipe: Recipe) -> bytes | None:
    """A luxury for someone who has paused: one at a time, and only if nobody has to wait for it."""
    if not _sharpening.acquire(blocking=False):
        return None
    try:
        with suppress(Refusal), drawing_turn(may_wait=False):
            return as_webp(preview(recipe, SHARP_WIDTH))
        return None
    finally:
        _sharpening.release()
