"""The environment files, the profiles and the Makefile. .ci/slurm tries the profiles for real."""

import os
import re
import shutil
import subprocess
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from sisnet.storage.bundle import BUNDLE


def read(name):
    return (BUNDLE / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(read("pyproject.toml"))["project"]
REQUIRED = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["cluster"]]


def test_the_conda_file_agrees_with_pyproject():
    listed = yaml.safe_load(read("envs/sisnet.yaml"))["dependencies"]
    assert listed == [f"python{PROJECT['requires-python']}", "pip", *REQUIRED], "run `make envs`"


def test_the_pins_are_plain_and_agree_with_pyproject():
    lines = [line for line in read("envs/requirements.txt").splitlines() if line[0] != "#"]
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in lines)
    pins = dict(line.split("==") for line in lines)
    for requirement in map(Requirement, REQUIRED):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, "run `make envs`"


@pytest.mark.parametrize("version", ["2.0.0", "2.3.1"])
def test_slurm_plugins_that_fail_are_not_allowed(version):
    """2.0.0 has no status command, and up to 2.3.1 a shell takes the | in its format for a pipe."""
    (plugin,) = (Requirement(text) for text in REQUIRED if "plugin-slurm" in text)
    assert version not in plugin.specifier


def test_the_profiles_agree_and_group_real_rules():
    default, slurm, generic = (
        yaml.safe_load(read(f"profiles/{name}/config.yaml"))
        for name in ("default", "slurm", "cluster-generic")
    )
    shared = {key for key in slurm if not key.startswith(("slurm", "executor"))}
    assert {key: generic[key] for key in shared} == {key: slurm[key] for key in shared}
    # The default profile would override them.
    assert not shared & set(default)
    rules = "".join(read(path) for path in BUNDLE.glob("workflow/rules/*.smk"))
    grouped = {name.removeprefix("sweep_") for name in slurm["groups"]}
    assert grouped <= set(re.findall(r"^rule (\w+):", rules, re.MULTILINE))


@pytest.fixture
def make(tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(BUNDLE / name, tmp_path)
    return lambda *arguments: subprocess.run(
        ["make", *arguments],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"]},
        capture_output=True,
        text=True,
    )


def test_make_names_a_python_that_is_too_old(make, tmp_path):
    (tmp_path / "old").write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.2\n')
    (tmp_path / "old").chmod(0o755)
    made = make("run", "PYTHON=./old")
    assert made.returncode and "3.11 or later" in made.stderr and "3.9.2" in made.stderr
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize("studies", ["atlas,stress", "atlas stress", "atlas, stress"])
def test_make_paper_takes_studies(make, studies):
    last = make("--dry-run", "paper", f"STUDIES={studies}").stdout.splitlines()[-1]
    assert last.endswith("--config 'studies=[atlas,stress]' --configfile resources/paper.yaml")


def test_make_ship_copies_both_models_or_neither(make, tmp_path):
    (tmp_path / "resources").mkdir()
    for name in ("classification/priors/per_gamma", "atlas/rebuilt"):
        assert "make paper" in make("ship").stderr
        assert not list(tmp_path.glob("resources/*"))
        (model := tmp_path / "results" / f"{name}.npz").parent.mkdir(parents=True)
        model.write_text(model.stem)
    assert make("ship").returncode == 0
    shipped = {path.name: path.read_text() for path in tmp_path.glob("resources/*")}
    assert shipped == {"priors.npz": "per_gamma", "atlas.npz": "rebuilt"}

    home = tmp_path / "workflow/src/sisnet/reconstruction/exact"
    for folder in (home, tmp_path / "results/link_checks"):
        folder.mkdir(parents=True, exist_ok=True)
    (folder / "allowances.toml").write_text("fitted")
    assert make("ship").returncode == 0 and not list(home.iterdir())
    assert make("ship-allowances").returncode == 0
    assert (home / "allowances.toml").read_text() == "fitted"
