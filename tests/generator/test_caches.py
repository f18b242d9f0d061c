import gc
import tracemalloc
import weakref
from functools import cached_property

import numpy as np
import pytest

from generator import Recipe, generate
from generator.caches import attached, one_job, remembered, store
from generator.methods.earthlike.drawing import massifs
from generator.pictures.map.tiles import Tile
from generator.preview import map_tile, preview

MB = 2**20


@pytest.fixture(autouse=True)
def small_budget(monkeypatch):
    store.forget()
    monkeypatch.setattr(store, "budget_bytes", 10 * MB)


@pytest.fixture
def made():
    return []


@pytest.fixture
def grid(made):
    @remembered
    def grid(name, megabytes=1):
        made.append(name)
        return np.zeros(megabytes * MB, np.uint8)

    return grid


def test_all_functions_share_one_budget_and_the_longest_unused_result_goes_first(grid, made):
    other = remembered(lambda name: np.zeros(4 * MB, np.uint8))
    grid("old", 4), grid("used", 4), grid("old", 4), grid("used", 4), other("new")
    grid("used", 4), grid("old", 4)
    assert made == ["old", "used", "old"] and 8 * MB < store.held_bytes < 9 * MB


def test_demoted_results_go_before_older_ones_unless_they_are_used_again(grid, made):
    passing = remembered(lambda name: made.append(name) or np.zeros(3 * MB, np.uint8))
    grid("land", 3), passing("left"), passing("kept")
    store.demote(passing)
    passing("kept"), passing("new"), grid("land", 3), passing("kept")
    assert made == ["land", "left", "kept", "new"]


def test_a_grid_counts_once_however_many_results_hold_it_or_a_part_of_it(grid):
    row = remembered(lambda number: grid("whole", 6)[number : number + 10])
    for number in range(5):
        row(number)
    assert 6 * MB < store.held_bytes < 7 * MB
    store.forget()
    assert store.held_bytes == 0


def test_what_a_result_gains_after_it_is_stored_is_counted():
    class Land:
        @cached_property
        def slopes(self):
            return np.zeros(3 * MB, np.uint8)

    land_of, shadows = remembered(lambda: (Land(), np.zeros(MB, np.uint8))), attached()
    with one_job():
        shadows[land_of()[0]] = np.ones_like(land_of()[0].slopes)
    assert 7 * MB < store.held_bytes < 8 * MB


def test_a_result_too_large_for_the_budget_lasts_for_its_job_and_displaces_nothing(grid, made):
    grid("small")
    with one_job():
        grid("huge", 12), grid("huge", 12)
    grid("small")
    assert made == ["small", "huge"] and store.held_bytes < 2 * MB


def test_a_job_that_needs_a_little_more_than_the_budget_makes_only_that_much_again(grid, made):
    for _ in range(2):
        made.clear()
        with one_job():
            for name in range(11):
                grid(name)
    assert made == [0, 1]


def test_lands_do_not_push_out_finished_pictures(grid, made):
    picture = remembered(lambda: made.append("picture") or bytes(50_000))
    for name in range(30):
        grid(name) if name % 29 else picture()
    assert made.count("picture") == 1


def test_a_land_that_is_dropped_is_freed_without_waiting_for_the_collector():
    land = generate(Recipe("world", "caches", size=33))
    held = weakref.ref(land.pictured)
    del land
    assert held() is None


@pytest.mark.slow
def test_previews_of_many_lands_leave_no_more_than_the_budget_allocated(monkeypatch):
    def draw(seed):
        preview(Recipe("earthlike", seed, width=96))
        preview(Recipe("world", seed, view="map", towns=5, width=320, size=257))

    draw("tables that are made once")
    store.forget()
    monkeypatch.setattr(store, "budget_bytes", 60 * MB)
    tracemalloc.start()
    try:
        for seed in "abcd":
            draw(seed)
        gc.collect()
        allocated = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert store.held_bytes <= 60 * MB
    assert allocated == pytest.approx(store.held_bytes, abs=6 * MB)


@pytest.mark.slow
def test_a_stroke_on_a_drawing_of_60_ranges_grows_only_its_own_range(monkeypatch, made):
    monkeypatch.undo()
    lines = [
        [[n % 8 / 9 + 0.1, n // 8 / 9 + 0.1], [n % 8 / 9 + 0.15, n // 8 / 9]] for n in range(61)
    ]
    ranges = [{"tool": "range", "points": line, "width": 0.03} for line in lines]
    map_tile(Recipe("earthlike", "caches", view="map", sketch=ranges[:60]), Tile(0, 0, 0))
    massif = massifs.Massif
    monkeypatch.setattr(massifs, "Massif", lambda *parts: made.append(1) or massif(*parts))
    map_tile(Recipe("earthlike", "caches", view="map", sketch=ranges), Tile(0, 0, 0))
    assert made == [1]
