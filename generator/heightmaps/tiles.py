"""A survey's grid before it is decoded, and the joining of those that adjoin."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from rasterio.crs import CRS

from generator.arrays import Array, Shape
from generator.coordinate_systems import GeoKeys
from generator.heightmaps import places
from generator.heightmaps.choices import Choices
from generator.heightmaps.no_data import as_floats
from generator.heightmaps.raster import Cells, Raster, check_expansion, check_shape
from generator.heightmaps.reading import HeightmapError
from generator.recipe.heightmaps import shape_fault

Key = TypeVar("Key")
MISALIGNMENT = 0.05  # in cells: tiles that are further off one lattice are not joined


@dataclass(frozen=True)
class Tile:
    shape: Shape
    read: Callable[[], Raster]  # in the file's own order, and with no cells
    decoded_bytes: int
    transform: places.Transform | None
    crs: CRS | None
    keys: GeoKeys
    is_nowhere: bool = False  # its transform gives only the size of its cells

    def raster(self, choices: Choices) -> Raster:
        check_shape(self.shape)
        if not self.transform:
            return self.read()
        placing = places.place(self.transform, self.crs, self.keys, self.shape, choices)
        raster = self._north_up()
        raster.cells = Cells(placing.across_m, placing.down_m) if self.is_nowhere else placing
        if raster.likely_unit == "metres" and placing.is_in_feet:
            raster.likely_unit = "feet"
        return raster

    def covers_same_ground(self, other: "Tile") -> bool:
        return (self.shape, self.transform) == (other.shape, other.transform)

    def _north_up(self) -> Raster:
        assert self.transform
        raster, (_, down, across) = self.read(), places.north_up(self.transform, self.shape)
        raster.values = raster.values[::down, ::across]
        if raster.transparent is not None:
            raster.transparent = raster.transparent[::down, ::across]
        return raster

    def _box_on(self, other: "Tile") -> Array | None:
        """This tile's top, left, bottom and right in the other's cells, if they share a lattice."""
        if not (self.transform and other.transform) or self.is_nowhere or self.crs != other.crs:
            return None
        own, others = (
            places.north_up(each.transform or (), each.shape)[0] for each in (self, other)
        )
        if any(each[2] or each[4] or not each[1] * each[5] for each in (own, others)):
            return None
        corner, cell = np.array([own[3] - others[3], own[0] - others[0]]), (others[5], others[1])
        box = np.array([corner, corner + np.multiply(self.shape, (own[5], own[1]))]) / cell
        whole = np.rint(box)
        fits = np.abs(box - whole).max() < MISALIGNMENT and tuple(whole[1] - whole[0]) == self.shape
        return whole.astype(int).ravel() if fits else None


def adjoining(tiles: Mapping[Key, Tile]) -> list[Key]:
    """The tiles that join up with the first. Of two for the same ground, the earlier is kept."""
    keys, boxes = list[Key](), np.empty((0, 4), int)
    for key, tile in tiles.items():
        if (box := tile._box_on(next(iter(tiles.values())))) is None:
            continue
        smaller = np.minimum((boxes[:, 2:] - boxes[:, :2]).prod(axis=1), np.prod(tile.shape))
        if (2 * _overlaps(boxes, box).clip(0).prod(axis=1) <= smaller).all():
            keys, boxes = [*keys, key], np.vstack([boxes, box])
    reached = [0] if keys else []
    for index in reached:
        touching = np.flatnonzero(_overlaps(boxes, boxes[index]).min(axis=1) >= 0)
        reached += [other for other in touching.tolist() if other not in reached]
    return [keys[index] for index in reached]


def _overlaps(boxes: Array, box: Array) -> Array:
    """The rows and columns that each of the boxes shares with `box`. Negative across a gap."""
    return np.minimum(boxes[:, 2:], box[2:]) - np.maximum(boxes[:, :2], box[:2])


def joined(tiles: Sequence[Tile], brought_bytes: int) -> Tile:
    """One tile made of several. Ground that none of them covers has no data."""
    first, boxes = tiles[0], np.array([tile._box_on(tiles[0]) for tile in tiles])
    corners = boxes[:, :2] - boxes[:, :2].min(axis=0)
    rows, columns = (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)).tolist()
    if fault := shape_fault(rows, columns):
        raise HeightmapError(f"Its {len(tiles)} tiles cannot be joined. {fault} Bring fewer.")
    decoded_bytes = max(sum(tile.decoded_bytes for tile in tiles), 2 * rows * columns)
    check_expansion(decoded_bytes, brought_bytes)
    own = [places.north_up(tile.transform or (), tile.shape)[0] for tile in tiles]
    west, north = min(each[0] for each in own), max(each[3] for each in own)

    def read() -> Raster:
        values, whole = np.full((rows, columns), np.nan, np.float32), None
        is_covered = np.zeros((rows, columns), bool)
        for tile, (top, left) in zip(tiles, corners, strict=True):
            raster = tile._north_up()
            part = np.s_[top : top + tile.shape[0], left : left + tile.shape[1]]
            whole = whole or replace(raster, values=values, transparent=None, no_data=None)
            if raster.unit_m and whole.unit_m and raster.unit_m != whole.unit_m:
                raise HeightmapError("Its tiles give their heights in different units.")
            np.copyto(values[part], as_floats(raster), where=np.isnan(values[part]))
            is_covered[part] = True
        assert whole
        kind = f"{whole.kind}, in {len(tiles)} tiles"
        return replace(whole, kind=kind, scale=1.0, offset=0.0, lacks_tiles=not is_covered.all())

    transform = west, own[0][1], 0.0, north, 0.0, own[0][5]
    return Tile((rows, columns), read, decoded_bytes, transform, first.crs, first.keys)
