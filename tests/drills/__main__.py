"""`./run drill [names]`: every drill, or those named."""

import argparse
import signal
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import machine
from tests.drills import faults, last_release, load, platforms, real_store, workers

DRILLS = {
    "faults": faults.on_services,
    "faults-embedded": faults.on_one_machine,
    "broker-down": load.broker_down,
    "load": load.browsing,
    "scaling": workers.scaling,
    "memory": workers.memory,
    "real-store": real_store.on_seaweedfs,
    "upgrade": last_release.upgrade,
    "start": last_release.start,
    "wheels": platforms.wheels,
}


def main():
    parser = argparse.ArgumentParser(prog="./run drill")
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(DRILLS)}")
    names = parser.parse_args().names or list(DRILLS)
    if unknown := [name for name in names if name not in DRILLS]:
        parser.error(f"there is no drill called {unknown[0]}; choose from {', '.join(DRILLS)}")
    sys.stdout.reconfigure(line_buffering=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the sites are stopped too
    print(machine())
    for name in names:
        print(f"\n{name}: {DRILLS[name].__doc__}")
        with tempfile.TemporaryDirectory(prefix="skerry-drill-") as folder:
            DRILLS[name](Path(folder))


if __name__ == "__main__":
    main()
