"""Opens a downloaded picture or recipe.json again. No pixel is decoded: only metadata is read."""

import io
import time
import warnings
from typing import Any

from PIL import ExifTags, Image
from PIL.PngImagePlugin import PngImageFile

from generator.exports.pictures.stills import PNG_LINK_KEY
from generator.exports.recipes.recipe_file import parse_json, recipe_from_document
from generator.recipe.errors import RecipeError
from generator.recipe.recipe import Recipe

LARGEST_RECIPE_BYTES = 1_500_000  # a full link's edits and drawings, with a line for each number
METADATA_SECONDS = 0.5  # of CPU time. A sound picture takes a few milliseconds.
EXIF_MARK = b"Exif\0\0"
LARGEST_EXIF_BYTES = 2**16  # as in a JPEG. Every tag is read, and each may claim the whole block.
PICTURE_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"RIFF")
NO_LINK = (
    "This picture holds no permalink. Screenshots have none, and chat programs and editors often "
    "remove it: use the file as it was downloaded."
)
LOST_LETTERS = (
    "The seed has a “?”, which is what an editor writes for a letter that it cannot save. Type the "
    "seed again and save the file as UTF-8, or remove heights_sha256 if the “?” is meant."
)
NOT_OURS = "This is not a PNG, JPEG or WebP picture from Skerry, nor a recipe.json."


def read_recipe(data: bytes) -> Recipe:
    """The recipe in a file's contents, whatever the file is called, or a RecipeError."""
    if data.startswith(PICTURE_STARTS):
        return _from_picture(data)
    if data.startswith(b"PK\x03\x04"):
        raise RecipeError("file", "This is a zip. Unpack it, and open the recipe.json inside.")
    return _from_json(data)


def recorded_sha256(data: bytes) -> str:
    """The hash of the heights, if this is a recipe.json that has one."""
    try:
        return str(parse_json(data[:LARGEST_RECIPE_BYTES]).get("heights_sha256") or "")
    except RecipeError:
        return ""


def _from_json(data: bytes) -> Recipe:
    if not data.strip():
        raise RecipeError("file", "This file is empty.")
    is_object = data.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    # It may stand behind a comment or a code fence, and in any encoding.
    if not (is_object or b"seed" in data[:2000].replace(b"\0", b"")):
        raise RecipeError("file", NOT_OURS)
    if len(data) > LARGEST_RECIPE_BYTES:
        raise RecipeError("file", f"A recipe.json has at most {LARGEST_RECIPE_BYTES:,} bytes.")
    document = parse_json(data)
    # Left blank, these would take a default or a random value, and open some other land.
    for name in "method", "seed":
        if document.get(name) is None or not str(document[name]).strip():
            raise RecipeError(name, f"This is not a whole recipe: it has no “{name}”.")
    if document.get("heights_sha256") and {"?", "\ufffd"}.intersection(str(document["seed"])):
        raise RecipeError("seed", LOST_LETTERS)
    return recipe_from_document(document)


class _Rationed(io.BytesIO):
    """A file that can be read only for a moment: thousands of packed chunks would take a minute."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.deadline = time.thread_time() + METADATA_SECONDS

    def read(self, size: int | None = -1) -> bytes:
        if time.thread_time() > self.deadline:
            raise TimeoutError
        return super().read(size)


def _metadata(data: bytes) -> dict[Any, Any]:
    # Pillow joins all of a JPEG's Exif segments, in quadratic time, so only the first is left.
    before, mark, after = data.partition(EXIF_MARK)
    file = _Rationed(before + mark + after.replace(EXIF_MARK, bytes(len(EXIF_MARK))))
    picture = Image.open(file, formats=["PNG", "JPEG", "WEBP"])
    if isinstance(picture, PngImageFile) and PNG_LINK_KEY not in picture.info:
        picture.load_prepare()  # these two find text that an editor has moved behind the pixels
        picture.load_end()
    return picture.info


def _from_picture(data: bytes) -> Recipe:
    try:
        with warnings.catch_warnings(action="ignore"):  # Pillow's, about odd metadata
            metadata, exif = _metadata(data), Image.Exif()
            exif.load(metadata.get("exif", b"")[:LARGEST_EXIF_BYTES])
            link = str(metadata.get(PNG_LINK_KEY) or exif.get(ExifTags.Base.ImageDescription))
    except Exception as error:  # each of Pillow's readers has errors of its own
        raise RecipeError("file", "This picture is damaged, or was cut short.") from error
    if "/l/" not in link:
        raise RecipeError("file", NO_LINK)
    return Recipe.from_link(link)
