"""`sisnet run`: the packaged workflow, in the current folder."""

import argparse
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

from sisnet.cli import options
from sisnet.runtime.errors import InputError
from sisnet.storage.bundle import BUNDLE

_SETS_CORES = re.compile(r"-[cj].*|--(cores|jobs|profile|workflow-profile)(=.*)?")
_EXECUTOR = re.compile(r"^executor:\W*([\w-]+)", re.MULTILINE)
_CLUSTER_EXECUTORS = ("slurm", "cluster-generic")


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "run",
        run,
        summary="run the experiment in the current folder; all arguments go to Snakemake",
        example="sisnet run --cores 4 --config 'studies=[classification]'\n\n"
        "A config.yaml in the current folder is laid over the packaged one.\n"
        "--configfile and --profile also take the names of packaged files: paper, slurm.",
    )
    parser.set_defaults(passed_on=[])


def run(arguments: argparse.Namespace) -> None:
    given = arguments.passed_on
    # Snakemake's Python API loads no profiles, so it is started as a program. With -P, no file
    # of the user's is taken for a module.
    command = [sys.executable, "-P", "-m", "snakemake", f"--snakefile={BUNDLE / 'Snakefile'}"]
    if not (any(map(_SETS_CORES.fullmatch, given)) or os.environ.get("SNAKEMAKE_PROFILE")):
        command.append("--cores=all")
    words = list(_with_packaged_files(given))
    _require_plugin(words)
    _ensure_a_cache()
    os.execv(sys.executable, [*command, *words])


def _with_packaged_files(words: Sequence[str]) -> Iterator[str]:
    """The same words, but for a config or profile that only the package has."""
    flag = ""
    for word in words:
        if word.startswith("-"):
            flag, equals, value = word.partition("=")
            yield flag + equals + _locate(flag, value) if value else word
        else:
            yield _locate(flag, word)


def _locate(flag: str, name: str) -> str:
    """`paper` or `resources/paper.yaml`, `slurm` or `profiles/slurm`. The user's own come first."""
    own = [Path(name)]
    if flag in ("--configfile", "--configfiles"):
        packaged = BUNDLE.glob("resources/*.yaml")
    elif flag == "--profile":
        packaged = BUNDLE.glob("profiles/*")
        own = _profile_places(name)
    else:
        return name
    for path in packaged:
        if Path(name) in (Path(path.stem), Path(path.name), path.relative_to(BUNDLE)):
            return name if any(map(os.path.exists, own)) else str(path)
    return name


def _profile_places(name: str) -> list[Path]:
    from platformdirs import site_config_path, user_config_path

    return [Path(name), user_config_path("snakemake") / name, site_config_path("snakemake") / name]


def _require_plugin(words: Sequence[str]) -> None:
    """Name the `cluster` extra, where Snakemake would print its usage."""
    parts = [part for word in words for part in word.split("=", 1)]
    profiles = [value for flag, value in pairwise(parts) if flag == "--profile"]
    executors = [value for flag, value in pairwise(parts) if flag in ("--executor", "-e")]
    for profile in profiles or filter(None, [os.environ.get("SNAKEMAKE_PROFILE")]):
        executors += _executors_of(profile)
    for executor in executors:
        plugin = f"snakemake_executor_plugin_{executor.replace('-', '_')}"
        if executor in _CLUSTER_EXECUTORS and not find_spec(plugin):
            raise InputError(
                f"the executor {executor} needs sisnet's `cluster` extra. "
                "In a clone of sisnet: pip install '.[cluster]', or `make cluster`"
            )


def _executors_of(profile: str) -> list[str]:
    for place in filter(os.path.exists, _profile_places(profile)):
        files = [*place.glob("config*.yaml"), *place.glob("profile*.yaml")] or [place]
        with suppress(OSError, ValueError):
            return _EXECUTOR.findall("\n".join(file.read_text("utf-8") for file in files))
    return []


def _ensure_a_cache() -> None:
    """Snakemake cannot start without a cache folder, and without one every job would compile."""
    from platformdirs import user_cache_path

    usual = user_cache_path()
    if not os.access(next(filter(os.path.exists, [usual, *usual.parents])), os.W_OK):
        os.environ["XDG_CACHE_HOME"] = str(Path(".snakemake", "cache").resolve())
