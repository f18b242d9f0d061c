"""The picture that chat programs and social sites show beside a link."""

import io
from contextlib import suppress
from functools import lru_cache

from PIL import Image, ImageFilter, ImageOps

from gallery.jobs import files, queue
from gallery.jobs.products import Order, thumbnail_name
from gallery.refusals import Refusal
from gallery.services.previews import drawing_turn
from generator import Recipe
from generator.preview import preview

CARD_SHAPE = (1200, 630)
LEAST_CROPPED_ASPECT = 1.7  # a taller picture is shown whole, on a blur of itself
BACKDROP_BLUR_PX = 40


def card_jpeg(recipe: Recipe) -> bytes:
    """At once, even for a link never rendered: a crawler asks one time, and keeps what it gets."""
    order = Order.of(recipe)
    render = queue.find(order)
    if render and render.stored_claim and render.facts["width"] >= CARD_SHAPE[0]:
        with suppress(Refusal):  # storage is away, and a sketch is better than nothing
            stored = files.open_stored(render.digest, render.stored_claim, thumbnail_name(1600))
            if stored:
                with stored:
                    return _as_card(Image.open(stored))
    return _drawn_now(order.recipe.at_width(CARD_SHAPE[0]))


@lru_cache(maxsize=32)
def _drawn_now(recipe: Recipe) -> bytes:
    with drawing_turn():
        return _as_card(preview(recipe, CARD_SHAPE[0]))


def _as_card(picture: Image.Image) -> bytes:
    out = io.BytesIO()
    picture = picture.convert("RGB")
    card = ImageOps.fit(picture, CARD_SHAPE, Image.Resampling.LANCZOS)
    if picture.width < LEAST_CROPPED_ASPECT * picture.height:
        whole = ImageOps.contain(picture, CARD_SHAPE, Image.Resampling.LANCZOS)
        card = card.filter(ImageFilter.GaussianBlur(BACKDROP_BLUR_PX))
        card.paste(whole, ((card.width - whole.width) // 2, 0))
    card.save(out, "JPEG", quality=86)
    return out.getvalue()
