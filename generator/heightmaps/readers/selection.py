"""Which of the files that were brought hold the heights."""

import re
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import PurePosixPath

from generator.heightmaps import tiles
from generator.heightmaps.raster import Raster
from generator.heightmaps.readers import engine_zips, formats
from generator.heightmaps.readers.archives import Brought
from generator.heightmaps.readers.names import RAW_ENDINGS, SIDECARS, worth_of
from generator.heightmaps.readers.roughness import NOISE, patches, roughness
from generator.heightmaps.readers.text import text_start
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile

TABLE, PICTURE, SURVEY = 1, 2, 3  # pictures may be previews, and text may be notes
MOST_OFFERED, MOST_COMPARED, LONGEST_NOTE = 50, 4, 2**16
JOINED = "joined"


def read(brought: Brought) -> tuple[Raster, list[str]]:
    """Also the names of the files that were used."""
    choices = brought.choices
    for name in brought.members if brought.is_archive else ():
        if name.endswith("README.txt") and engine_zips.is_ours(
            note := brought.start_of(name, LONGEST_NOTE)
        ):
            return engine_zips.read(note, name.removesuffix("README.txt"), brought)
    ranks = _ranks(brought) if brought.is_archive else {next(iter(brought.members)): (0, 0, 0)}
    names = sorted(sorted(ranks), key=ranks.__getitem__, reverse=True)
    has_sidecars = not brought.sidecars_of(names[0]) or choices.ask("sidecars", "used") == "used"
    peers = [name for name in names if ranks[name][:2] == (SURVEY, ranks[names[0]][1])]
    found = _tiles(brought, peers, has_sidecars) if len(peers) > 1 else {}
    names.sort(key=lambda name: name != next(iter(found), name))
    adjoining = tiles.adjoining(found)
    shown = {"".join(c if c.isprintable() else "?" for c in name[-200:]): name for name in names}
    options = {JOINED: f"{len(adjoining)} tiles, joined"} if len(adjoining) > 1 else {}
    options |= {name: name for name in list(shown)[:MOST_OFFERED]}
    chosen = (
        choices.ask("file", next(iter(options)), options) if len(options) > 1 else next(iter(shown))
    )
    if chosen == JOINED and len(adjoining) > 1:
        used = sorted(adjoining)
        raster = tiles.joined(list(adjoining.values()), brought.size).raster(choices)
    else:
        used = [name := shown[chosen]]
        own = found.get(name) or formats.read(brought.file(name, has_sidecars))
        raster = own.raster(choices) if isinstance(own, Tile) else own
    if left := len(set(found) - set(used)):
        choices.notes.append(
            f"It holds {left} more grid{'s' * (left > 1)} that could be heights. "
            "The choice of file takes another."
        )
    beside = [own for name in used for own in brought.sidecars_of(name).values() if has_sidecars]
    return raster, [*used, *beside]


def _ranks(brought: Brought) -> dict[str, tuple[int, int, int]]:
    ranks = {
        name: (_likelihood(brought, name), worth_of(name), member.size)
        for name, member in brought.members.items()
    }
    likely = {name: rank for name, rank in ranks.items() if rank[0] or len(ranks) == 1}
    if not likely:
        raise HeightmapError("This archive holds no heights: none of its files is a heightmap.")
    # A hillshade or an error map comes after anything that may be heights.
    return {name: rank if rank[1] >= 0 else (0, *rank[::2]) for name, rank in likely.items()}


def _likelihood(brought: Brought, name: str) -> int:
    head, ending = brought.start_of(name), PurePosixPath(name).suffix.lower()
    if name.lower().endswith((*SIDECARS, ".ovr", ".rrd", ".aux", ".msk", ".stx")):
        return 0
    text = text_start(head)
    is_described = (text is None or ending in RAW_ENDINGS) and ".hdr" in brought.sidecars_of(name)
    if (
        formats.is_survey(head)
        or ending in RAW_ENDINGS
        or (is_described and not formats.is_picture(head))
    ):
        return SURVEY
    if formats.is_picture(head):
        return PICTURE
    return TABLE * (ending in (".csv", ".tsv", ".txt") and bool(re.search(r"\d", text or "")))


def _tiles(brought: Brought, names: list[str], has_sidecars: bool) -> dict[str, Tile]:
    """The likeliest comes first, and then those whose names are most like its own."""
    brought.check_room(names)
    found = {}
    for name in names:
        if tile := formats.tile_in(brought.file(name, has_sidecars)):
            found[name] = tile
    if not found:
        return found
    first = next(iter(found.values()))
    rivals = [name for name, tile in found.items() if tile.covers_same_ground(first)]
    best = (
        min(rivals[:MOST_COMPARED], key=lambda n: _doubt(found[n]))
        if len(rivals) > 1
        else rivals[0]
    )
    order = sorted(found, key=lambda name: -SequenceMatcher(None, best[-200:], name[-200:]).ratio())
    return {name: found[name] for name in (best, *order)}


def _doubt(tile: Tile) -> tuple[bool, bool]:
    """Names may not tell the layers apart. An error map is noisy, and a preview has only 8 bits."""
    with suppress(HeightmapError):
        values = tile.read().values
        return roughness(patches(values)) > NOISE / 2, values.itemsize == 1
    return True, True
