"""Run the commands in the README and the docs, and renew the output that they show.

A block that opens with "text 2-9" shows lines 2 to 9 of what the command before it prints at a
terminal. `make docs` runs this, and tests/docs checks the pages in the same way.
"""

import io
import re
import shlex
import shutil
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from sisnet.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: (\d+)-(\d+))?\n(.*?)^```", re.DOTALL | re.MULTILINE)
# These lines come and go with the kernel cache and the machine's speed.
_PASSING = re.compile(r"note: compiling|[a-z ]+: \d+%$")


class _Terminal(io.StringIO):
    """Standard output, which shares its text with standard error."""

    def __init__(self, screen: io.StringIO) -> None:
        super().__init__()
        self._screen = screen

    def write(self, text: str) -> int:
        return self._screen.write(text)

    def isatty(self) -> bool:
        return True


def commands_in(block: str) -> list[list[str]]:
    lines = (shlex.split(line, comments=True) for line in block.replace("\\\n", "").splitlines())
    return [words for words in lines if words]


def printed_by(arguments: list[str]) -> list[str]:
    screen = io.StringIO()
    with redirect_stdout(_Terminal(screen)), redirect_stderr(screen):
        code = main(arguments)
    if code:
        raise RuntimeError(f"sisnet {shlex.join(arguments)} failed:\n{screen.getvalue()}")
    return [line for line in screen.getvalue().splitlines() if not _PASSING.match(line)]


def outputs(text: str) -> Iterator[tuple[re.Match[str], list[str]]]:
    """Run a page's commands here. Yields each block of output, with all that was really printed."""
    printed: list[str] = []
    for block in BLOCK.finditer(text):
        if block[1] == "sh":
            for words in commands_in(block[4]):
                if words[0] == "sisnet" and words[1] != "run":
                    printed = printed_by(words[1:])
        elif block[2]:
            yield block, printed


def renewed(text: str) -> str:
    for block, printed in reversed(list(outputs(text))):
        shown = "\n".join(printed[int(block[2]) - 1 : int(block[3])]).rstrip()
        text = f"{text[: block.start(4)]}{shown}\n{text[block.end(4) :]}"
    return text


if __name__ == "__main__":
    for page in PAGES:
        with TemporaryDirectory() as folder, chdir(folder):
            Path("resources").symlink_to(ROOT / "resources")
            page.write_text(renewed(page.read_text("utf-8")), encoding="utf-8")
            if page == PAGES[0]:
                shutil.copyfile("fit.png", ROOT / "docs" / "fit.png")
