import numpy as np
import pytest

from generator.lessons import diamond_square, gradient_noise, spline_noise, subdivision, world
from generator.lessons.catalogue import LESSONS
from generator.lessons.lattice import centres, edges, every
from generator.lessons.plates import GRID_SIZE, SIDE, WIDE_SHAPE
from generator.numerics.spline_layers import layered_noise
from generator.recipe.methods import GROWN


def test_every_method_has_a_lesson():
    assert list(LESSONS) == list(GROWN)


@pytest.mark.parametrize("method", LESSONS)
@pytest.mark.sweep
def test_each_plate_of_a_step_shows_something_that_the_others_do_not(method):
    for step in LESSONS[method].steps:
        pictures = [plate.draw() for plate in step.plates]
        assert {p.size for p in pictures} == {WIDE_SHAPE if step.is_wide else (SIDE, SIDE)}
        assert min(np.asarray(p.convert("L")).std() for p in pictures) > 2
        assert len({p.tobytes() for p in pictures}) == len(pictures)


def test_the_means_that_are_shown_are_the_engines_first_round_less_its_noise():
    noise = subdivision.after(1) - subdivision.averaged()
    assert 0.9 < np.abs(noise).max() * subdivision.RECIPE.erosion <= 1.0001


def test_the_six_cloud_layers_add_up_to_the_engines_field():
    recipe, layers = spline_noise.RECIPE, spline_noise.broadest_first()
    whole = layered_noise(recipe.seed, recipe.cells, GRID_SIZE, GRID_SIZE)
    assert len(layers) == 6
    np.testing.assert_allclose(layers.sum(axis=0), whole, atol=1e-4)


def test_an_octave_is_as_high_as_its_caption_says():
    ratio = gradient_noise.octave(4).std() / gradient_noise.octave(3).std()
    assert ratio == pytest.approx(gradient_noise.PLAIN.gain, rel=0.15)


def test_the_diagram_joins_each_point_to_those_whose_mean_it_is_near():
    """At a fine level the displacements are small, so a wrong neighbour would show."""
    grid = diamond_square.after(5)
    new = centres(1, len(grid)) | edges(1, len(grid), with_centres=True)
    assert sorted([*new, *every(2, len(grid))]) == every(1, len(grid))
    lifts = [grid[point] - np.mean([grid[s] for s in sources]) for point, sources in new.items()]
    assert np.std(lifts) == pytest.approx((2 / 32**2) ** (diamond_square.RECIPE.hurst / 2), rel=0.1)


def test_the_last_moment_of_the_rivers_is_the_run_that_the_landform_makes(monkeypatch):
    made, uplands = [], world.Domain.uplands
    shown = world.uplands_after(1.0)
    monkeypatch.setattr(
        world.Domain, "uplands", lambda *given: made.append(uplands(*given)) or made[-1]
    )
    world.generate(world.RECIPE.replace(size=17))
    np.testing.assert_array_equal(shown, made[0])
