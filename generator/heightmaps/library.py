"""Where the heightmap that a recipe names is found."""

from collections.abc import Callable

from generator.caches import store
from generator.heightmaps.heightmap import Heightmap
from generator.recipe.errors import RecipeError

Finder = Callable[[str], Heightmap | None]

_in_memory: dict[str, Heightmap] = {}
_finders: list[Finder] = [_in_memory.get]


class MissingHeightmap(RecipeError):
    def __init__(self, heightmap: str) -> None:
        super().__init__(
            "heightmap",
            f"This land is made from the heightmap {heightmap}, which is not here. Bring its file.",
        )
        self.heightmap = heightmap


def remember(heightmap: Heightmap) -> None:
    """Keep a heightmap until the process ends, or it is forgotten."""
    _in_memory[heightmap.name] = heightmap


def forget(name: str) -> None:
    """Let go of a heightmap, and of all that was made from it."""
    _in_memory.pop(name, None)
    store.forget(name)


def add_finder(finder: Finder) -> None:
    if finder not in _finders:
        _finders.append(finder)


def find(name: str) -> Heightmap:
    for finder in _finders:
        if heightmap := finder(name):
            return heightmap
    raise MissingHeightmap(name)
