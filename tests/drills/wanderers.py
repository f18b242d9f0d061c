"""Clients that pan a map or look round. They ask what the scripts in static/js ask, as they do."""

import math
import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np

from generator import Recipe
from generator.explorer.map_marks import marked_part
from generator.pictures.map.tiles import TILE_PIXELS, deepest_zoom
from generator.pictures.scene.faces import LEVELS
from generator.places.building import built_part
from generator.recipe.closeups import land_size_m

WINDOW_PIXELS = np.array([1280, 720])
TILES_AT_ONCE, WIDEST_PLAN_M, PLAN_STEP_M = 2, 2000, 512
FACES_IN_VIEW, MEAN_PAUSE_S = 4, 1.0


class TimeIsUp(Exception):
    pass


class Wanderer:
    def __init__(self, new_visitor, recipe, seed):
        self.visitors = [new_visitor() for _ in range(TILES_AT_ONCE)]
        self.recipe, self.rng, self.kept = recipe, random.Random(seed), {}
        self.size_m = np.array(land_size_m(recipe.settings))

    def wander(self, seconds):
        """How long each answer took, with its refusals, by the kind of thing that was asked for."""
        self.end, self.waits_s = time.monotonic() + seconds, defaultdict(list)
        try:
            while True:
                self.move()
                self.pause(self.rng.uniform(0, 2 * MEAN_PAUSE_S))
        except TimeIsUp:
            return self.waits_s

    def pause(self, seconds):
        if time.monotonic() + seconds > self.end:
            raise TimeIsUp
        time.sleep(seconds)

    def get(self, kind, address, connection=0):
        """As a browser does, it keeps what it has had, and asks again when it is told to."""
        started, wait_s = time.perf_counter(), 0
        while address not in self.kept:
            self.pause(wait_s)
            response = self.visitors[connection].get(address)
            if response.status_code == 503:
                wait_s = int(response.headers["Retry-After"])
                continue
            assert response.status_code == 200, (address, response.status_code)
            self.kept[address] = response
            self.waits_s[kind].append(time.perf_counter() - started)
        return self.kept[address]


class Panner(Wanderer):
    """Zooms in on a town, three levels at a time, pans about its streets, and starts again."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.zoom, self.middle_m = 0, self.size_m / 2

    def move(self):
        across_m = WINDOW_PIXELS / TILE_PIXELS * self.size_m.max() / 2**self.zoom
        box_m = np.clip(
            [self.middle_m - across_m / 2, self.middle_m + across_m / 2], 0, self.size_m
        )
        self._tiles(box_m)
        if across_m[0] > 0.6 * self.size_m.max():
            marks = self.get("marks", marked_part(self.recipe).link_to("marks/all.json")).json()
            towns = [place for place in marks["places"] if place["id"].startswith("town-")]
            self.middle_m = 1000 * np.array(self.rng.choice(towns)["line"][0])
        else:
            step_m = 2 ** max(int(math.log2(across_m[0] / 6)), 5)
            self._box("marks", marked_part(self.recipe), box_m, step_m)
        if across_m[0] <= WIDEST_PLAN_M:
            self._box("plans", built_part(self.recipe), box_m, PLAN_STEP_M)
        if self.zoom and self.rng.random() < 0.3 and across_m[0] < 2 * WIDEST_PLAN_M:
            moved_m = self.middle_m + across_m * [self.rng.uniform(-0.4, 0.4) for _ in "xy"]
            self.middle_m = np.clip(moved_m, 0, self.size_m)
        else:
            self.zoom = self.zoom + 3 if self.zoom + 3 <= deepest_zoom(self.size_m) else 0

    def _tiles(self, box_m):
        side_m = self.size_m.max() / 2**self.zoom
        spans = (range(int(first / side_m), math.ceil(last / side_m)) for first, last in box_m.T)
        names = ",".join(f"{self.zoom}-{x}-{y}" for x, y in product(*spans))
        due = list(self.get("names", self.recipe.link_to(f"tiles/{names}.json")).json().values())
        with ThreadPoolExecutor(TILES_AT_ONCE) as pool:
            for first in range(0, len(due), TILES_AT_ONCE):
                pair = due[first : first + TILES_AT_ONCE]
                list(pool.map(self.get, ["tiles"] * len(pair), pair, range(len(pair))))

    def _box(self, kind, recipe, box_m, step_m):
        first, last = np.floor(box_m[0] / step_m), np.ceil(box_m[1] / step_m)
        corners_m = np.minimum(step_m * np.array([first, last]), self.size_m).astype(int)
        self.get(kind, recipe.link_to(f"{kind}/{','.join(map(str, corners_m.flat))}.json"))


class Looker(Wanderer):
    """Is set down, sees the rough faces all round and sharper ones ahead, and takes a step."""

    spot = None

    def move(self):
        if not self.spot:
            at = ",".join(str(round(side_m * self.rng.uniform(0.4, 0.6))) for side_m in self.size_m)
            page = self.get("spots", self.recipe.link_to(f"look-round/{at}/"))
            self.spot = Recipe.from_link(page.url.replace("look-round/", ""))
        steps = self.get("spots", self.spot.link_to("look-round/spot.json")).json()["steps"]
        for level, count in enumerate([len(LEVELS[0].faces), FACES_IN_VIEW, FACES_IN_VIEW]):
            for number in range(count):
                self.get("faces", self.spot.link_to(f"look-round/{level}-{number}.webp"))
        self.spot = Recipe.from_link(self.rng.choice(steps)["spot"]["link"]) if steps else None
