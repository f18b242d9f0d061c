"""A grid's place on Earth, in GeoTIFF's own terms, so that any coordinate system survives."""

from typing import NamedTuple

GEO_KEYS_TAG, DOUBLES_TAG, TEXT_TAG = 34735, 34736, 34737
IMAGINED_EPSG = 32631  # UTM zone 31 north, in which land that has no place is put


class Georeference(NamedTuple):
    # In GDAL's order: x₀, x for a column, x for a row, y₀, y for a column, y for a row.
    # (x₀, y₀) is the outer corner of the north-west pixel.
    transform: tuple[float, ...]
    geo_keys: tuple[int, ...]  # the GeoKeyDirectory tag. It says that a pixel is an area.
    doubles: tuple[float, ...] = ()  # the two tags that those keys may point into
    text: str = ""

    def of_window(self, column: float, row: float, cells: float) -> "Georeference":
        """The place of a grid that starts at this column and row, with points `cells` apart."""
        x, x_across, x_down, y, y_across, y_down = self.transform
        column, row = column + (1 - cells) / 2, row + (1 - cells) / 2
        return self._replace(
            transform=(
                x + column * x_across + row * x_down, cells * x_across, cells * x_down,
                y + column * y_across + row * y_down, cells * y_across, cells * y_down,
            )
        )  # fmt: skip
