"""Whether the requirements install without a compiler on each system that the manual names."""

import json
import subprocess
import sys
import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.servers import ROOT

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
GLIBCS = ("manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, 37)))  # up to Debian 12
# Each system's sys_platform, platform_machine and wheel tags, and the Pythons that it has.
SYSTEMS = {
    "Linux, x86-64": ("linux", "x86_64", [f"{glibc}_x86_64" for glibc in GLIBCS], PYTHONS),
    "Linux, ARM": ("linux", "aarch64", [f"{glibc}_aarch64" for glibc in GLIBCS], PYTHONS),
    "macOS 14, Apple silicon": ("darwin", "arm64", ["macosx_14_0_arm64"], PYTHONS),
    "macOS 14, Intel": ("darwin", "x86_64", ["macosx_14_0_x86_64"], PYTHONS[:3]),
    "Windows, x86-64": ("win32", "AMD64", ["win_amd64"], PYTHONS),
}


def requirements(system, machine, python):
    """Pip would judge their markers by this computer, whatever platform it is given."""
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    lines += [line for name in ("postgres", "s3") for line in extras["optional-dependencies"][name]]
    there = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    parsed = [Requirement(line) for line in lines if line and not line.startswith("#")]
    wanted = [each for each in parsed if not each.marker or each.marker.evaluate(there)]
    return tuple(str(each).partition(";")[0].strip() for each in wanted)


def resolve(wanted, tags, python, folder):
    """The version of each library that pip would install there, from wheels alone."""
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--dry-run", "--report", "-"]
    command += ["--ignore-installed", "--target", folder, "--only-binary", ":all:"]
    command += ["--python-version", python, *(f"--platform={tag}" for tag in tags), *wanted]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise LookupError(result.stderr.strip().splitlines()[-1])
    chosen = (each["metadata"] for each in json.loads(result.stdout)["install"])
    return {canonicalize_name(each["name"]): each["version"] for each in chosen}


def wheels(folder):
    """Pip finds a wheel of every library, for each system and Python."""
    newest, faults = {}, 0
    commonest = SYSTEMS["Linux, x86-64"][2]
    for name, (system, machine, tags, pythons) in SYSTEMS.items():
        for python in pythons:
            wanted = requirements(system, machine, python)
            try:
                if (wanted, python) not in newest:
                    newest[wanted, python] = resolve(wanted, commonest, python, folder)
                there = resolve(wanted, tags, python, folder) if tags != commonest else {}
            except LookupError as error:
                fault = str(error)
            else:
                # Unless it is told to prefer wheels, pip builds the newest version from source.
                older = {k: v for k, v in there.items() if v != newest[wanted, python].get(k, v)}
                fault = f"only older versions have wheels: {older}" if older else ""
            print(f"  {name}, Python {python}: {fault or 'all wheels'}")
            faults += bool(fault)
    assert not faults
