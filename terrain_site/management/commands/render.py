import os
import signal
import sys
from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from django.core.management import BaseCommand, CommandError, CommandParser

from generator.exports import batch
from generator.exports.advice.cautions import alterations, cautions, ignored_settings
from generator.exports.advice.choices import choices
from generator.exports.formats import FORMATS, Format, format_for
from generator.exports.saving import check_destination, save
from generator.exports.source import Source
from generator.heightmaps import library
from generator.heightmaps.importing import check_scale
from generator.recipe import reference
from generator.recipe.catalogue import SETTINGS
from generator.recipe.presets import CATALOGUE
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import stage
from terrain_site.management.progress import progress_bar

GROWING_SHARE = 0.5  # of the progress bar, for the file that is first to need the land


def _listing(topic: str) -> Iterable[tuple[str, str]]:
    if topic == "presets":
        return ((preset.slug, preset.description) for preset in CATALOGUE)
    if topic == "formats":
        return ((format.name, format.description) for format in FORMATS.values())
    return (
        (
            setting.name,
            f"{reference.values_of(setting)}. Default: {reference.default_of(setting)}. "
            f"{setting.help} {reference.condition_of(setting)}".rstrip(),
        )
        for setting in reference.EVERY_SETTING
    )


def _unused(recipe: Recipe, changes: Iterable[str], formats: Sequence[Format]) -> list[str]:
    """The settings that were asked for, but that no file follows or has a caution about."""
    heeded = {
        name
        for format in formats
        for name in (*format.relevant_part(recipe).changed, *ignored_settings(format, recipe))
    }
    return [
        name
        for name in alterations(recipe)
        if name not in heeded and (name in changes or SETTINGS[name].scope is Scope.EXPORT)
    ]


def _one_line(message: object) -> str:
    return " ".join(str(message).splitlines())


class Command(BaseCommand):
    help = "Write a landscape's files. Needs no server, database or broker."
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath", "--traceback"),
        *("--no-color", "--force-color", "--skip-checks"),
    }

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)

        def refuse(message: str) -> NoReturn:  # argparse would print the whole usage first
            parser.exit(2, f"{_one_line(message)}. See render --help.\n")

        if parser.called_from_command_line:
            parser.error = refuse  # type: ignore[method-assign]
        return parser

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "start",
            nargs="?",
            metavar="LANDSCAPE",
            help="a permalink in quotes (whole or from /l/ on), a preset, a recipe.json, a "
            "downloaded picture, or - for standard input",
        )
        parser.add_argument(
            "-o",
            "--output",
            action="append",
            metavar="FILE",
            help="may be repeated, and may hold {seed}. The extension picks the format; where "
            "formats share one, the name's ending does. --list-formats names them.",
        )
        parser.add_argument(
            "--set",
            action="append",
            metavar="NAME=VALUE",
            help="change a setting, the method or the seed; may be repeated",
        )
        parser.add_argument(
            "--heightmap",
            metavar="FILE",
            help="a heightmap or survey to make the land of, alone or with the link that names it",
        )
        parser.add_argument(
            "--read-as",
            action="append",
            metavar="NAME=VALUE",
            help="settle what the heightmap leaves open, as in unit=feet; may be repeated",
        )
        parser.add_argument("--seeds", help="a landscape for each, such as 1-20 or ash,elm,oak")
        parser.add_argument(
            "--skip-existing", action="store_true", help="keep files that are there already"
        )
        parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")
        for topic in "presets", "settings", "formats":
            parser.add_argument(
                f"--list-{topic}",
                action="append_const",
                const=topic,
                dest="topics",
                help=f"list the {topic} and stop",
            )

    def run_from_argv(self, argv: list[str]) -> None:
        # As an exception, so that the file being written is cleared away.
        for name in {"SIGTERM", "SIGHUP"}.intersection(dir(signal)):
            if signal.getsignal(signal.Signals[name]) == signal.SIG_DFL:  # nohup ignores one
                signal.signal(signal.Signals[name], lambda number, _: sys.exit(128 + number))
        try:
            super().run_from_argv(argv)
            sys.stdout.flush()
        except BrokenPipeError:  # as under `| head`; Python would complain again at exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(1)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["topics"]:
            for topic in options["topics"]:
                self.stdout.write("\n".join(f"{a:22} {b}" for a, b in _listing(topic)))
            return
        if not ((options["start"] or options["heightmap"]) and options["output"]):
            raise CommandError("Name a landscape and a file, as in: render fjords -o fjords.png")
        self.is_quiet = options["quiet"]
        self.terminal = options.get("stderr") or sys.stderr
        try:
            self.render(options)
        except BrokenPipeError:
            raise
        except (ValueError, OSError) as error:
            raise CommandError(_one_line(error)) from error
        except MemoryError as error:
            raise CommandError("Out of memory. Try a smaller size or width.") from error

    def read_start(self, options: dict[str, Any]) -> tuple[batch.Start, list[str]]:
        start = options["start"] and batch.read_start(options["start"])
        if options["heightmap"]:
            return batch.read_heightmap_start(options["heightmap"], options["read_as"] or [], start)
        if "heightmap" in start.recipe.settings:
            raise ValueError("This land is made from a heightmap. Give its file with --heightmap.")
        if options["read_as"]:
            raise ValueError("--read-as is for a file that is given with --heightmap.")
        return start, []

    def render(self, options: dict[str, Any]) -> None:
        changes = batch.read_changes(options["set"] or [])
        with progress_bar("Opening", self.terminal, self.is_quiet):
            start, reading = self.read_start(options)
        recipe, patterns = start.recipe.replace(**changes), list(dict.fromkeys(options["output"]))
        if "heightmap" in recipe.settings and changes.keys() & {"lowest", "highest"}:
            heightmap = library.find(recipe.heightmap)
            check_scale(recipe, heightmap.lowest, heightmap.highest)
        seeds = [recipe.seed] if options["seeds"] is None else batch.read_seeds(options["seeds"])
        batch.check_patterns(patterns, seeds)
        for pattern in patterns:
            before_seed = Path(pattern.partition(batch.SEED_MARK)[0] + "name").parent
            check_destination(batch.path_for(pattern, seeds[0]), before_seed)
        if reading and not self.is_quiet:
            self.stdout.write("\n".join(reading))
        for name in batch.idle_changes(recipe, changes):
            self.warn(f"{name} does nothing here. {reference.condition_of(SETTINGS[name])}")
        formats = [format_for(batch.path_for(pattern, seeds[0]).name) for pattern in patterns]
        for name in _unused(recipe, changes, formats):
            files = " or ".join(dict.fromkeys(format.name for format in formats))
            self.warn(f"{name} makes no difference to {files}.")

        done, total = 0, len(seeds) * len(patterns)
        for seed in seeds:
            source = Source(recipe.replace(seed=seed), os.environ.get("SKERRY_URL", ""))
            for path in (batch.path_for(pattern, seed) for pattern in patterns):
                done += 1
                if not (options["skip_existing"] and path.exists()):
                    self.write(start, source, path, f"{done}/{total} {path}")

    def write(self, start: batch.Start, source: Source, path: Path, label: str) -> None:
        share = 0.0 if source.is_grown else GROWING_SHARE
        with progress_bar(label, self.terminal, self.is_quiet):
            with stage("Growing the land", 0.0, share):
                source.terrain  # noqa: B018  (it is grown on first use)
            self.check_heights(start, source)
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                with stage("Writing", share, 1.0):
                    save(source, path)
            except OSError as error:  # its own text would name the temporary file
                raise ValueError(f"Cannot write “{path}”: {error.strerror or error}.") from error
        if not self.is_quiet:
            self.stdout.write(f"{label}  {source.permalink}")
            self.stdout.flush()
        for note in source.facts.get("notes", ()) if share else ():
            self.warn(note)
        about = format_for(path.name), source.recipe, source.facts
        for choice in choices(*about):
            self.stderr.write(f"{path}: {choice}", style_func=str)
        for caution in cautions(*about):
            self.warn(f"{path}: {caution}")

    def check_heights(self, start: batch.Start, source: Source) -> None:
        is_same_land = source.recipe.only(Scope.LAND) == start.recipe.only(Scope.LAND)
        recorded = start.heights_sha256.strip().lower()
        if recorded and is_same_land and recorded != source.terrain.sha256:
            raise ValueError(
                "The heights differ from the recipe's heights_sha256, so this is other land. If "
                "you have edited the recipe, take that line out of it."
            )

    def warn(self, message: str) -> None:
        self.stderr.write(f"Note: {message}", self.style.WARNING)
