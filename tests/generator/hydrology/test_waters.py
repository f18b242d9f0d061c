import numpy as np
import pytest
from scipy import ndimage

from generator import Recipe, generate
from generator.recipe.landforms import landforms_of

CARVED = [
    *(Recipe("world", "waters", landform=landform, size=400) for landform in landforms_of("world")),
    Recipe("world", "waters", water=0, outline="none", shape="2x1", size=513, smoothing=3),
    Recipe("diamond-square", "waters", weathering=0.4, size=300),
    Recipe("midpoint", "waters", weathering=1, water=0, size=129),
]


@pytest.fixture(scope="module", params=CARVED, ids=lambda recipe: recipe.link)
def terrain(request):
    return generate(request.param)


def test_every_river_runs_downhill_to_the_sea_a_lake_the_border_or_another_river(terrain):
    heights = terrain.heights_m
    is_end = heights <= 0
    is_end[[0, -1]] = is_end[:, [0, -1]] = True
    for lake in terrain.lakes:
        is_end[tuple(lake.points.T)] = True
    onward = {tuple(point): river for river in terrain.rivers for point in river.points[:-1]}
    assert terrain.rivers
    for river in terrain.rivers:
        assert (np.diff(heights[tuple(river.points.T)]) <= 0).all()
        assert (np.abs(np.diff(river.points, axis=0)).max(axis=1) == 1).all()
        assert (np.diff(river.widths_m) >= 0).all()
        assert np.abs(river.curve - river.points).max() < 2
        for _ in terrain.rivers:
            river = onward.get(tuple(river.points[-1]), river)
        assert is_end[tuple(river.points[-1])]


def test_every_lake_is_level_held_in_by_its_shores_and_spills_at_its_outlet(terrain):
    heights = terrain.heights_m
    for lake in terrain.lakes:
        under = np.zeros(heights.shape, bool)
        under[tuple(lake.points.T)] = True
        shore = ndimage.binary_dilation(under, np.ones((3, 3))) & ~under
        assert (terrain.water_levels_m[under] == np.float32(lake.level_m)).all()
        assert heights[under].max() < lake.level_m == heights[shore].min()
        assert shore[lake.outlet]
        assert heights[lake.outlet] == lake.level_m


def test_the_highlands_have_lakes_and_an_unweathered_fractal_has_no_waters():
    assert len(generate(Recipe("world", "waters", landform="highlands", size=257)).lakes) >= 3
    fractal = generate(Recipe("diamond-square", "waters", size=257))
    assert fractal.rivers == fractal.lakes == ()


def test_more_rain_gives_more_and_wider_rivers():
    dry, wet = (
        generate(Recipe("world", "rain", size=257, rainfall=mm)).rivers for mm in (300, 3000)
    )
    assert len(wet) > 2 * len(dry)
    assert max(r.widths_m[-1] for r in wet) > 2 * max(r.widths_m[-1] for r in dry)


@pytest.mark.slow
def test_over_many_seeds_rivers_favour_no_compass_direction():
    reaches = np.concatenate(
        [
            river.curve[4:] - river.curve[:-4]
            for seed in range(40)
            for river in generate(Recipe("world", seed, size=257)).rivers
        ]
    )
    bearings = np.arctan2(reaches[:, 1], -reaches[:, 0])
    shares = np.bincount(np.round(bearings / (np.pi / 4)).astype(int) % 8) / len(bearings)
    assert shares == pytest.approx(1 / 8, abs=0.02)
