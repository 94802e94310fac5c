import ast
import subprocess
import sys
from pathlib import Path

import pytest

import sisnet
from sisnet.runtime import fingerprint as module

LIBRARY = Path(sisnet.__file__).parent


def test_packages_re_export_nothing():
    """The digest would not follow such a name."""
    packages = list(LIBRARY.glob("*/**/__init__.py"))
    assert len(packages) > 20
    for path in packages:
        tree = ast.parse(path.read_text("utf-8"))
        assert ast.get_docstring(tree) and len(tree.body) == 1, path


def test_every_import_has_the_form_that_the_digest_follows():
    for path in (*LIBRARY.rglob("*.py"), *(LIBRARY.parents[1] / "scripts").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                assert not any(alias.name.startswith("sisnet") for alias in node.names), path
            if isinstance(node, ast.ImportFrom) and node.module == "sisnet":
                assert [alias.name for alias in node.names] == ["__version__"], path


@pytest.mark.parametrize(
    ("edited", "changes"),
    [("near.py", True), ("far.py", True), ("far.toml", True), ("other.py", False)],
)
def test_the_digest_follows_imports_through_folders(edited, changes, tmp_path, monkeypatch):
    folder = tmp_path / "outer" / "inner"
    folder.mkdir(parents=True)
    (folder / "near.py").write_text("def f():\n    from sisnet.outer.inner.far import X\n")
    (folder / "far.py").write_text("X = 1\n")
    (folder / "other.py").write_text("Y = 1\n")
    script = tmp_path / "script.py"
    script.write_text("from sisnet.outer.inner import near as close\n")
    monkeypatch.setattr(module, "_LIBRARY", tmp_path)

    def digest():
        module._read.cache_clear()
        return module.fingerprint.__wrapped__(script)

    before = digest()
    with (folder / edited).open("a") as file:
        file.write("Z = 2\n")
    assert (digest() != before) == changes


def test_a_users_call_never_imports_the_experiment():
    program = (
        "import sys, sisnet; from sisnet.cli.main import build_parser; build_parser();"
        "[getattr(sisnet, name) for name in sisnet.__all__];"
        "print([name for name in sys.modules if name.startswith('sisnet.experiment')])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
