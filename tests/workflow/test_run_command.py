"""What `sisnet run` hands to Snakemake."""

import os
import shutil
import sys

import pytest

from sisnet.storage.bundle import BUNDLE

PAPER, SLURM = str(BUNDLE / "resources" / "paper.yaml"), str(BUNDLE / "profiles" / "slurm")
PLUGINS = ("snakemake_executor_plugin_slurm", "snakemake_executor_plugin_cluster_generic")


@pytest.fixture
def handed_over(command, monkeypatch, tmp_path):
    """The words that Snakemake would get after the Snakefile."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {"XDG_CONFIG_HOME": str(tmp_path / "settings")})
    for plugin in PLUGINS:
        monkeypatch.setitem(sys.modules, plugin, pytest)  # Any module stands for an installed one.
    started = []
    monkeypatch.setattr(os, "execv", lambda _, words: started.append(words))

    def run(*arguments):
        assert command("run", *arguments)[0] == 0
        words = started.pop()
        return words[words.index(f"--snakefile={BUNDLE / 'Snakefile'}") + 1 :]

    return run


@pytest.mark.parametrize(
    "arguments",
    [
        ["-c1", "-np", "a b.tsv", "--config", "seed=1", "studies=[stress, atlas]"],
        ["target", "--cores=2", "--verbose", "--version", "-v", "", "-"],
        ["-j", "5", "--forcerun", "paper", "--", "slurm", "--odd"],
        ["--jobs", "9", "--cluster-generic-submit-cmd", "qsub -l h={resources.mem_mb} '$X'"],
        ["-c", "1", "--configfile", "elsewhere/paper.yaml", "--set-resources", "a:mem_mb=-1"],
    ],
)
def test_arguments_pass_unchanged(handed_over, arguments):
    assert handed_over(*arguments) == arguments


def test_all_cores_are_used_unless_told(handed_over):
    assert handed_over("target") == ["--cores=all", "target"]
    assert handed_over("--jobname", "x") == ["--cores=all", "--jobname", "x"]


def test_packaged_files_go_by_name(handed_over):
    assert handed_over("--profile", "slurm") == ["--profile", SLURM]
    assert handed_over("--profile=profiles/slurm/") == [f"--profile={SLURM}"]
    assert handed_over("--configfile", "paper", "mine.yaml")[2:] == [PAPER, "mine.yaml"]
    assert handed_over("--configfile", "resources/paper.yaml")[2:] == [PAPER]


@pytest.mark.skipif(sys.platform != "linux", reason="the settings folder is elsewhere")
def test_the_users_own_files_come_first(handed_over, tmp_path):
    (tmp_path / "paper.yaml").touch()
    (tmp_path / "settings" / "snakemake" / "slurm").mkdir(parents=True)
    given = ["--profile", "slurm", "--configfile", "paper.yaml"]
    assert handed_over(*given) == given


def test_the_default_profile_loads_and_configs_are_layered(fresh):
    (fresh.folder / "more.yaml").write_text("classification: {test_per_class: 2}")
    output = fresh.run("--dry-run", "--quiet", "rules", "--configfile", "more.yaml")
    assert str(BUNDLE / "profiles" / "default") in output
    # 5 from the folder's config.yaml and 2 from more.yaml, in each of three classes.
    assert ["simulate_scenario", "21"] in map(str.split, output.splitlines())


@pytest.mark.parametrize(
    "arguments",
    [
        ["--profile", "slurm"],
        ["-n", "--profile=cluster-generic"],
        ["--profile", "my copy"],
        ["--profile", "my copy/config.yaml"],
        ["--executor", "slurm"],
    ],
)
def test_a_missing_plugin_is_named_by_its_extra(handed_over, command, monkeypatch, arguments):
    shutil.copytree(SLURM, "my copy")
    for plugin in PLUGINS:
        monkeypatch.setitem(sys.modules, plugin, None)
    code, _, error = command("run", *arguments)
    assert code == 2 and "pip install '.[cluster]'" in error and error.count("\n") == 1
    assert handed_over("--profile", "default")
