"""Compile every kernel, or load it from the cache, so that no visitor waits for the compiler.

Numba compiles on one core, so the exercises are shared among helper processes, which run this
module. Each exercise that is done leaves a stamp in the cache.
"""

import gc
import hashlib
import json
import os
import secrets
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Collection
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from generator.exercises import EXERCISES, FIRST
from generator.jit import PACKAGE, cache_files, cache_root, processor_folder
from generator.work import default_threads, working

Announce = Callable[[str], object]

BACKGROUND_NICENESS = 15
BACKGROUND_DELAY_SECONDS = 12  # however nice, it would slow the workers' start and first picture
COLLECT_EVERY_OBJECTS = 500_000  # the compiler makes millions, and most of them live on


def _silent(step: str) -> None:
    pass


@cache
def _stamp_folder() -> Path:
    """The folder of stamps for this source and processor."""
    sources = (path.read_bytes() for path in sorted(PACKAGE.rglob("*.py")))
    digest = hashlib.sha256(sys.version.encode() + b"".join(sources)).hexdigest()
    return processor_folder() / f"compiled-{digest[:16]}"


def _stamp(name: str) -> Path:
    return _stamp_folder() / f"{name}.json"


def is_compiled(names: Collection[str] = EXERCISES) -> bool:
    """The files are looked for too, because systems clear their cache folders piecemeal."""
    try:
        files = {file for name in names for file in json.loads(_stamp(name).read_bytes())}
    except (OSError, ValueError):
        return False
    return all((processor_folder() / file).exists() for file in files)


def _write_stamp(name: str) -> None:
    files = [path.relative_to(processor_folder()).as_posix() for path in cache_files()]
    draft = _stamp(name).with_suffix(f".{secrets.token_hex(4)}.part")
    draft.write_text(json.dumps(files))
    draft.replace(_stamp(name))


def _exercise(name: str) -> None:
    with working(threads=1):
        EXERCISES[name]()


def _help(names: Collection[str]) -> None:
    """Do the exercises that no other process has taken, and then see those finished too."""
    for patience_s in 0, -1:
        for name in names:
            with suppress(Timeout), FileLock(_stamp(name).with_suffix(".lock"), patience_s):
                if not is_compiled([name]):
                    print(name, flush=True)
                    _exercise(name)
                    _write_stamp(name)


def compile_if_needed(
    announce: Announce = _silent, names: Collection[str] = EXERCISES, niceness: int = 0
) -> None:
    """If a helper fails, what it left is compiled on first use, where any error is then raised."""
    if is_compiled(names):
        return
    reading, writing = os.pipe()
    with ExitStack() as helpers, os.fdopen(reading) as steps:
        with os.fdopen(writing, "w") as shared_output:
            for _ in range(min(default_threads(), len(names))):
                helper = subprocess.Popen(
                    [sys.executable, "-m", __name__, str(niceness), *names],
                    cwd=PACKAGE.parent,
                    env=os.environ | {"NUMBA_CACHE_DIR": str(cache_root())},
                    stdin=subprocess.DEVNULL,
                    stdout=shared_output,
                    process_group=0,  # Ctrl-C is for the parent, whose end is a helper's too
                )
                helpers.enter_context(helper)
        for step in steps:
            announce(step.strip())


def compile_first_kernels(announce: Announce = _silent) -> None:
    compile_if_needed(announce, FIRST)


def load_first_kernels() -> None:
    """Load the first picture's kernels. Any other takes a moment to load when it is needed."""
    compile_first_kernels()
    _exercise("horizons")


def compile_in_background() -> None:
    """A kernel that is wanted sooner is compiled there and then, in a second or two."""
    options = {"niceness": BACKGROUND_NICENESS}
    timer = threading.Timer(BACKGROUND_DELAY_SECONDS, compile_if_needed, kwargs=options)
    timer.daemon = True
    timer.start()


def warm_up(announce: Announce = _silent) -> None:
    """Have every kernel in the cache and in this process."""
    compile_if_needed(announce)
    for name in EXERCISES:
        _exercise(name)


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(int(sys.argv[1]))
    gc.set_threshold(COLLECT_EVERY_OBJECTS)
    _help(sys.argv[2:])
