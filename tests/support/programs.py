"""Outside programs that some tests need, and waiting for them."""

import os
import shutil
import socket
import time
from contextlib import suppress
from pathlib import Path

import pytest

PATIENCE_SECONDS = 600  # only a guard against hanging: a first start compiles the engine
are_wanted = True  # but not by the quick tier


def require(*names, also_in=()):
    """The path of the first of these programs that is installed. CI may not go without."""
    if not are_wanted:
        pytest.skip(f"{names[0]} is for the slow tier")
    search = os.pathsep.join([os.environ.get("PATH", ""), *map(str, also_in)])
    for name in names:
        if found := shutil.which(name, path=search):
            return Path(found)
    reason = f"{names[0]} is not installed"
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


def wait_for(condition, what):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (asked := time.monotonic()) < deadline:
        if value := condition():
            return value
        # Workers give way to whoever asks, so constant asking would starve them.
        time.sleep(min(0.5, 0.05 + 4 * (time.monotonic() - asked)))
    pytest.fail(f"Gave up waiting for {what}")
