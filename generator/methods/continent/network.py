"""What one level of a continent holds."""

from typing import NamedTuple

from generator.arrays import Array, Grid
from generator.methods.continent.country import Country
from generator.methods.continent.reaches import Reaches
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch

RANGE_STEEPNESS = (0.15, 0.4)


class Network(NamedTuple):
    """All that the next level is made from."""

    patch: Patch
    heights_m: Grid  # water is at its datum
    inland_m: Grid  # from the sea or a lake: negative in it
    lakes_m: Grid  # their levels, in them and for some way round; elsewhere 0
    standing: Grid  # about 1 on the crests between the larger valleys, and −1 in those
    rivers: Reaches

    def cut(self, part: Patch) -> "Network":
        grids = (self.patch.cut(grid, part) for grid in self[1:5])
        return Network._make([part, *grids, self.rivers.near(part.points, part.spacing_m)])


class Level(NamedTuple):
    """A network before it has streams of its own."""

    network: Network
    coarse: Patch
    country: Country  # on the coarse patch
    gaps_m: Grid  # from the nearest reach, on and beside its floor
    owners: Array  # the number of that reach, or −1

    def finer(self, grid: Grid) -> Grid:
        return self.coarse.linear(grid, self.network.patch.points)

    @property
    def ranges(self) -> Grid:
        """From 0 in hills and plains to 1 in mountains."""
        return self.finer(smoothstep(*RANGE_STEEPNESS, self.country.steepness))
