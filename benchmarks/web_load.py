"""A web process on loopback: its memory under 300 previews and cards, and what shapes cost."""

import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from random import Random
from statistics import median

import psutil

from generator import PRESETS, Recipe
from generator.warm_up import compile_if_needed
from tests.drills.peaks import bounds_mb
from tests.support.heightmaps import geotiff, land_m
from tests.support.programs import wait_for
from tests.support.servers import MANAGE, Server, Visitor

REQUESTS, WIDE_LANDS, CLIENTS, ROUNDS = 300, 30, 3, 3
MOST_MB, MOST_RATIO = 900, 3
REST_SECONDS = 3
STORM = Recipe("earthlike", "0", weather="storm", shot="lake", cloudiness=0.9, mist=1)
SHAPES: dict[str, dict[str, object]] = {
    "16:9": {},
    "portrait": {"aspect": "portrait"},
    "panorama": {"aspect": "panorama"},
    "640 × 7680": {"width": 640, "height": 7680},
    "64 × 7680": {"width": 64, "height": 7680},
    "7680 × 64": {"width": 7680, "height": 64},
}
SURVEYS = {"square": (1025, 1025), "1:2": (1025, 513), "1:3": (1025, 342), "1:31": (1025, 33)}
LETTERED = {"view": "map", "towns": 60, "grid": "hex", "legend": "on"}


def _addresses() -> list[str]:
    """A tenth are close-ups of lands 400 km wide, a fifth are storms, and a quarter are cards."""
    rng, presets = Random(1), list(PRESETS.values())
    window = {"closeup": 2, "closeup_east": 190, "closeup_south": 190}
    wide = Recipe("earthlike", "0", extent=400, outline="none", **window)
    kinds = [wide] * WIDE_LANDS + [STORM] * (REQUESTS // 5)
    kinds += [Recipe("earthlike", "0", size=8193, **LETTERED)] * 10
    kinds += [Recipe("world", "0", view=view) for view in ("surface", "contour")] * 5
    kinds += rng.choices(presets, k=REQUESTS - len(kinds))
    rng.shuffle(kinds)
    return [
        kind.replace(seed=f"load-{number}", **rng.choice(list(SHAPES.values()))).link_to(
            "card.jpg" if number % 4 == 0 else "preview.webp"
        )
        for number, kind in enumerate(kinds)
    ]


def _megabytes(process: psutil.Process) -> float:
    return process.memory_info().rss / 1e6


@contextmanager
def _sampled(process: psutil.Process) -> Iterator[list[float]]:
    samples, done = [_megabytes(process)], threading.Event()

    def sample() -> None:
        while not done.wait(0.02):
            samples.append(_megabytes(process))

    threading.Thread(target=sample, daemon=True).start()
    try:
        yield samples
    finally:
        done.set()


def _memory(server: Server, process: psutil.Process) -> bool:
    def statuses(address: str) -> list[int]:
        """As a page does, it asks again when it is told to."""
        answers = [server.visitor().get(address).status_code]
        while answers[-1] == 503:
            time.sleep(1)
            answers.append(server.visitor().get(address).status_code)
        return answers

    with _sampled(process) as samples, ThreadPoolExecutor(CLIENTS) as clients:
        answers = Counter(code for each in clients.map(statuses, _addresses()) for code in each)
    at_end, bound = _megabytes(process), bounds_mb()["web"]
    time.sleep(REST_SECONDS)
    print(
        f"  {REQUESTS} pictures, {CLIENTS} at once, {dict(answers)}: {samples[0]:.0f} MB at first, "
        f"{max(samples):.0f} at the peak (bound {bound:.0f}), {at_end:.0f} at the end "
        f"(target under {MOST_MB}), and {_megabytes(process):.0f} after {REST_SECONDS} s"
    )
    return answers[200] == REQUESTS and at_end < MOST_MB and max(samples) <= bound


def _beside_cards(server: Server) -> bool:
    """One preview after another, from two studios, while crawlers ask for two tall storms."""

    def status(address: str) -> int:
        return int(server.visitor().get(address).status_code)

    tall = STORM.replace(**SHAPES["640 × 7680"])
    cards = [tall.replace(seed=f"tall-{n}").link_to("card.jpg") for n in range(2)]
    others = [Recipe("earthlike", f"beside-{n}").link_to("preview.webp") for n in range(22)]
    with ThreadPoolExecutor(2) as crawlers, ThreadPoolExecutor(2) as studios:
        answers = Counter(chain(crawlers.map(status, cards), studios.map(status, others)))
    print(f"  two tall stormy cards at once, and 22 previews beside them: {dict(answers)}")
    return set(answers) == {200}


def _uploaded(visitor: Visitor, shape: tuple[int, int]) -> Recipe:
    visitor.get("/create/")
    url = visitor.post("/api/v1/uploads?name=survey.tif", geotiff(land_m(*shape))).json()["url"]
    wait_for(lambda: visitor.get(url).json()["status"] == "done", "the upload")
    return Recipe("imported", "0", **visitor.get(url).json()["recipe"]["settings"])


def _shapes(visitor: Visitor, process: psutil.Process) -> bool:
    def cpu_seconds(recipe: Recipe, file: str, number: int) -> float:
        """The land is grown beforehand, since that costs the same for every shape of picture."""
        recipe = recipe.replace(seed=f"shape-{number}")
        visitor.get(recipe.link_to("ground.json")).raise_for_status()
        before = sum(process.cpu_times()[:2])
        assert visitor.get(recipe.link_to(file)).status_code == 200
        return sum(process.cpu_times()[:2]) - before

    surveys = {name: _uploaded(visitor, shape) for name, shape in SURVEYS.items()}
    kinds = {
        "storm": {name: STORM.replace(**shape) for name, shape in SHAPES.items()},
        "map": {name: survey.replace(view="map") for name, survey in surveys.items()},
        "contour sheet": {name: survey.replace(view="contour") for name, survey in surveys.items()},
    }
    worst = 0.0
    for kind, shapes in kinds.items():
        for file in "preview.webp", "sharp-preview.webp", "card.jpg":
            rounds = [[cpu_seconds(r, file, n) for r in shapes.values()] for n in range(ROUNDS)]
            usual, *others = map(median, zip(*rounds, strict=True))
            ratios = dict(zip(list(shapes)[1:], (each / usual for each in others), strict=True))
            listed = ", ".join(f"{name} {ratio:.1f}×" for name, ratio in ratios.items())
            print(f"  {file} of a {kind}: {usual:.2f} s of CPU; {listed}", flush=True)
            worst = max(worst, *ratios.values())
    print(f"  the dearest shape costs {worst:.1f}× the usual one (target at most {MOST_RATIO}×)")
    return worst <= MOST_RATIO


def run() -> None:
    compile_if_needed()  # or the compiler's memory would be counted
    with tempfile.TemporaryDirectory(prefix="skerry-bench-") as folder:
        server = Server(Path(folder), MANAGE)
        try:
            process = psutil.Process(server.start().process.pid)
            server.visitor().get(STORM.link_to("preview.webp"))  # it waits for the kernels to load
            met = [
                _memory(server, process),
                _beside_cards(server),
                _shapes(server.visitor(), process),
            ]
        finally:
            server.stop()
    if not all(met):
        raise SystemExit("A target was missed.")
