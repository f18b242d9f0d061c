"""What holds for every method, including any that is declared later."""

import numpy as np
import pytest

from generator import Recipe, generate
from generator.recipe.methods import GROWN
from generator.recipe.shapes import DEPTH_SHARES
from generator.work import working
from tests.support.recipes import small

every_method = pytest.mark.parametrize("method", GROWN)

# Between them, these reach resampling, smoothing and the power function for every method.
SHAPED = [small(method=m, size=150, smoothing=3, steepness=1.5) for m in GROWN]
SHAPED.append(small(method="midpoint", seams="mended"))


@every_method
def test_a_larger_size_is_the_same_land(method):
    coarse, fine = (generate(Recipe(method, "42", size=n)).heights_m for n in (257, 1025))
    assert np.corrcoef(coarse.ravel(), fine[::4, ::4].ravel())[0, 1] >= 0.98


@every_method
@pytest.mark.parametrize("size", [17, 60])
def test_any_size_gives_finite_float32_heights_that_cannot_be_changed(method, size):
    recipe = small(method=method, size=size)
    terrain = generate(recipe)
    assert terrain.heights_m.shape == recipe.grid_shape()
    assert terrain.heights_m.dtype == np.float32
    assert np.isfinite(terrain.heights_m).all()
    assert not terrain.heights_m.flags.writeable
    assert terrain.width_m == pytest.approx(recipe.extent * 1000)


@pytest.mark.parametrize("shape", DEPTH_SHARES)
def test_size_counts_the_longer_side(shape):
    rows = 128 * DEPTH_SHARES[shape] + 1
    assert generate(small(shape=shape, size=129)).heights_m.shape == (rows, 129)


@every_method
def test_another_seed_gives_other_land(method):
    assert generate(small(method=method, seed=1)).sha256 != generate(small(method=method)).sha256


@pytest.mark.parametrize("recipe", SHAPED, ids=lambda recipe: recipe.method)
def test_the_number_of_threads_changes_no_bit(recipe):
    hashes = set()
    for threads in 1, 2, 3:
        with working(threads):
            hashes.add(generate(recipe).sha256)
    assert len(hashes) == 1


@every_method
def test_progress_only_rises_and_an_observer_can_stop_the_job(method):
    shares = []
    with working(observer=lambda stage, share: shares.append(round(share, 9))):
        generate(small(method=method))
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1

    def stop(stage, share):
        raise TimeoutError

    with pytest.raises(TimeoutError), working(observer=stop):
        generate(small(method=method))
