"""Which of the files that were brought hold the heights."""

import re
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher

from generator.heightmaps import tiles
from generator.heightmaps.raster import Raster, check_shape
from generator.heightmaps.readers import engine_zips, formats
from generator.heightmaps.readers.height_file import HeightFile
from generator.heightmaps.readers.names import RAW_ENDINGS, SIDECARS, worth_of
from generator.heightmaps.readers.roughness import NOISE, patches, roughness
from generator.heightmaps.readers.text import text_start
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile

TABLE, PICTURE, SURVEY = 1, 2, 3  # pictures may be previews, and text may be notes
MOST_OFFERED, MOST_COMPARED, LONGEST_NAME = 50, 4, 200
JOINED = "joined"


def read(files: list[HeightFile]) -> tuple[Raster, list[HeightFile]]:
    """The heights, and the files that they came from."""
    if note := next(filter(engine_zips.is_note, files), None):
        return engine_zips.read(note, files)
    files = sorted(files, key=lambda file: file.full_name)
    ranks = {file: rank for file in files if any((rank := _rank(file))[:2]) or len(files) == 1}
    if not ranks:
        raise HeightmapError("This archive holds no heights: none of its files is a heightmap.")
    files = sorted(ranks, key=ranks.__getitem__, reverse=True)
    best = ranks[files[0]][:2]
    peers = sum(rank[:2] == best for rank in ranks.values()) if SURVEY in best else 1
    choices, brought = files[0].choices, files[0].brought
    if files[0].sidecars and choices.ask("sidecars", "used") == "ignored":
        files = [replace(file, sidecars={}) for file in files]
    found = _tiles(files[:peers]) if peers > 1 else {}
    files.sort(key=lambda file: file is not next(iter(found), file))
    adjoining = tiles.adjoining(found)
    used = sorted(adjoining, key=lambda file: file.full_name)
    shown = {_shown(file): file for file in files}
    options = {JOINED: f"{len(used)} tiles, joined"} if len(used) > 1 else {}
    options |= {name: name for name in list(shown)[:MOST_OFFERED]}
    chosen = choices.ask("file", next(iter(options)), options) if len(options) > 1 else min(shown)
    if chosen == JOINED and len(used) > 1:
        own: Raster | Tile = tiles.joined([found[file] for file in used], brought.size)
    else:
        used = [shown[chosen]]
        own = found.get(used[0]) or formats.read(used[0])
    raster = own.raster(choices) if isinstance(own, Tile) else own
    if left := len(found.keys() - used):
        choices.notes.append(
            f"It holds {left} more grid{'s' * (left > 1)} that could be heights. "
            "The choice of file takes another."
        )
    return raster, [*used, *(each for file in used for each in file.sidecars.values())]


def _shown(file: HeightFile) -> str:
    return "".join(c if c.isprintable() else "?" for c in file.full_name[-LONGEST_NAME:])


def _rank(file: HeightFile) -> tuple[int, int, int]:
    """Higher for a file that is likelier to be heights. It starts with (0, 0) if it cannot be."""
    text, worth = text_start(file.head), worth_of(file.name)
    if file.name.lower().endswith((*SIDECARS, ".ovr", ".rrd", ".aux", ".msk", ".stx")):
        kind = 0
    elif formats.survey_reader(replace(file, sidecars={})) or file.ending in RAW_ENDINGS:
        kind = SURVEY
    elif formats.picture_reader(file):
        kind = PICTURE
    elif text is None:
        kind = SURVEY * (".hdr" in file.sidecars)
    else:
        kind = TABLE * (file.ending in (".csv", ".tsv", ".txt") and bool(re.search(r"\d", text)))
    # A hillshade or an error map comes after anything that may be heights.
    return (kind, worth, file.size) if kind and worth >= 0 else (0, kind, file.size)


def _tiles(files: list[HeightFile]) -> dict[HeightFile, Tile]:
    """The surveys' headers: the likeliest, and then those whose names are most like its own."""
    files[0].brought.check_room(sum(file.is_packed * file.size for file in files))
    found = {file: reader(file) for file in files if (reader := formats.survey_reader(file))}
    if not found:
        return found
    first = next(iter(found.values()))
    rivals = [file for file in found if found[file].covers_same_ground(first)][:MOST_COMPARED]
    best = min(rivals, key=lambda file: len(rivals) > 1 and _doubt(found[file]))
    order = sorted(found, key=lambda f: -SequenceMatcher(None, _shown(best), _shown(f)).ratio())
    return {file: found[file] for file in (best, *order)}


def _doubt(tile: Tile) -> tuple[bool, bool]:
    """Whether a tile is noisy, as an error map is, and whether it has 8 bits, like a preview."""
    with suppress(HeightmapError):
        check_shape(tile.shape)
        values = tile.read().values
        return roughness(patches(values)) > NOISE / 2, values.itemsize == 1
    return True, True
