"""What --out and --plot do to a file, and what becomes of standard output."""

import gzip
import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from matplotlib.text import Text

from sisnet.plots.style import canvas, save_figure
from sisnet.runtime.errors import InputError
from sisnet.storage.atomic import write_text
from sisnet.storage.bundle import RESOURCES

COUNTS = [RESOURCES / "examples" / "outbreak.csv", "--population", 1000]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_file_has_the_format_of_its_name(command):
    for name in ("a.csv", "a.csv.gz"):
        command("check", *COUNTS, "--out", name)
    assert gzip.decompress(Path("a.csv.gz").read_bytes()) == Path("a.csv").read_bytes()
    command("classify", *COUNTS, "--gamma", 0.2, "--out", "a.json")
    assert json.loads(Path("a.json").read_text())["series"] == "outbreak"
    for name in ("b.xlsx", "b.json", "b.parquet.gz"):
        code, _, said = command("forecast", *COUNTS, "--gamma", 0.2, "--out", name)
        assert code == 2 and "is not written" in said and not Path(name).exists()


def test_a_file_keeps_its_permissions(command):
    (path := Path("a.csv")).write_text("old")
    path.chmod(0o600)
    command("check", *COUNTS, "--out", path)
    assert (path.stat().st_mode & 0o777, path.read_text()[:6]) == (0o600, "series")
    path.chmod(0o444)
    assert "read-only" in command("check", *COUNTS, "--out", path)[2]
    with pytest.raises(InputError, match="read-only"):
        write_text(path, "new")
    assert [*Path().iterdir()] == [path] and path.read_text()[:6] == "series"


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_an_output_that_is_cut_off_is_an_error(unbuffered):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)); "
    script = limit + "import sys, sisnet.cli.main as own; sys.exit(own.main(sys.argv[1:]))"
    settings = os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
    with Path("out.txt").open("w") as out:
        arguments = [sys.executable, "-c", script, "check", *map(str, COUNTS)]
        done = subprocess.run(arguments, stdout=out, stderr=subprocess.PIPE, env=settings)
    assert done.returncode == 1 and done.stderr.decode().count("too large") == 1


def test_letters_that_the_usual_font_lacks_come_from_another_or_by_number():
    """matplotlib's STIX fonts have the first, and no font has the second."""
    figure = canvas(2, 1)
    figure.suptitle("\u306e \U000e01f0")
    with warnings.catch_warnings(action="error"):
        save_figure("a.png", figure)
    (title,) = (text for text in figure.findobj(Text) if text.get_text())
    assert title.get_text().endswith("\u306e [U+E01F0]") and len(title.get_fontfamily()) > 1
