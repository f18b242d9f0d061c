import numpy as np
import pytest
from scipy import ndimage

from generator import Recipe, generate
from generator.erosion.routing import accumulate, route
from generator.numerics.fields import slopes
from generator.recipe.catalogue import SETTINGS
from generator.recipe.landforms import landforms_of
from generator.recipe.methods import GROWN
from generator.recipe.setting import Number, Scope


def assert_sound(recipe):
    terrain = generate(recipe)
    assert np.isfinite(terrain.heights_m).all(), recipe
    assert terrain.land_share > 0, recipe
    return terrain


@pytest.mark.parametrize("landform", landforms_of("world"))
@pytest.mark.sweep
def test_no_seed_gives_an_empty_or_broken_landscape(landform):
    for seed in range(5):  # the method is frozen, so more would find nothing new
        recipe = Recipe("world", seed, landform=landform, size=257)
        terrain = assert_sound(recipe)
        assert terrain.land_share > 0.1, recipe
        assert terrain.highest_m == pytest.approx(recipe.summit), recipe
        assert (terrain.water_levels_m > 0).mean() < 0.3, recipe


@pytest.mark.parametrize("landform", landforms_of("world"))
@pytest.mark.sweep
def test_no_corner_of_the_settings_ranges_breaks_a_landform(landform):
    random, base = np.random.default_rng(5), Recipe("world", landform=landform)
    land = [
        SETTINGS[name].for_method("world")
        for name in base.settings
        if SETTINGS[name].scope == Scope.LAND
    ]
    for seed in range(6):
        corner = {
            s.name: random.choice(
                [s.low, s.high] if isinstance(s, Number) else list(s.options)
            ).item()
            for s in land
        }
        assert_sound(
            Recipe("world", seed, **corner | {"landform": landform, "size": (65, 300)[seed % 2]})
        )


@pytest.mark.parametrize(
    "recipe",
    [
        *(Recipe("world", "sizes", landform=landform) for landform in landforms_of("world")),
        Recipe("diamond-square", "sizes", weathering=1, outline="island"),
    ],
    ids=lambda recipe: recipe.link,
)
@pytest.mark.sweep
def test_a_larger_size_is_the_same_land(recipe):
    small, large = (np.maximum(generate(recipe.replace(size=n)).heights_m, 0) for n in (257, 1025))
    assert np.corrcoef(small.ravel(), large[::4, ::4].ravel())[0, 1] >= 0.98


def concavity(terrain):
    """The exponent with which slope falls as drained area grows."""
    heights = terrain.heights_m.copy()
    flow = route(heights, np.uint64(0), 0.0)
    cells, fall = accumulate(flow).ravel(), heights.ravel() - heights.flat[flow.receivers]
    streams = (
        (cells >= 32) & (cells < 4096) & (heights.ravel() > 0) & (flow.flooded == heights).ravel()
    )
    octave = np.log2(cells[streams]).astype(int) - 5
    means = np.bincount(octave, fall[streams]) / np.bincount(octave)
    return -np.polyfit(np.arange(len(means)), np.log2(means), 1)[0]


def test_rivers_flatten_downstream_as_real_ones_do_and_a_fractals_only_once_weathered():
    def mean(method, **settings):
        return np.mean(
            [concavity(generate(Recipe(method, s, size=513, **settings))) for s in range(3)]
        )

    assert 0.3 < mean("world") < 0.6
    assert mean("diamond-square") < 0.15 < 0.2 < mean("diamond-square", weathering=0.8)


def test_slopes_face_no_direction_of_the_grid_more_than_another():
    def bias(seed):
        heights = generate(Recipe("world", seed, size=513)).heights_m
        south, east = (ndimage.gaussian_filter(heights, 1.2, order) for order in ((1, 0), (0, 1)))
        aspect = np.arctan2(south, east)[heights > 0]
        return np.cos(4 * aspect).mean(), np.cos(8 * aspect).mean()

    assert np.abs(np.mean([bias(seed) for seed in range(5)], axis=0)).max() < 0.03


def test_older_land_has_more_flat_ground():
    def flat_share(age):
        terrain = generate(Recipe("world", "age", size=513, age=age))
        return (slopes(terrain.heights_m, terrain.spacing_m)[terrain.heights_m > 0] < 0.15).mean()

    assert flat_share(1) > 1.5 * flat_share(0) > 0


@pytest.mark.parametrize("method", GROWN)
@pytest.mark.parametrize("outline", ["island", "archipelago"])
@pytest.mark.sweep
def test_islands_of_every_method_lie_wholly_within_the_grid(method, outline):
    for seed in range(6):
        land = generate(Recipe(method, seed, outline=outline, size=257)).heights_m > 0
        assert land.sum() == land[1:-1, 1:-1].sum() > 0.1 * land.size
        pieces = np.bincount(ndimage.label(land)[0].ravel())[1:]
        if outline == "island":
            # Spline noise is all steep islets, and a strait may part its island.
            assert pieces.max() > (0.4 if method == "spline-noise" else 0.5) * land.sum()
        else:
            assert (pieces > 50).sum() >= 3
