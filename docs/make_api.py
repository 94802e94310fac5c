"""Write api.md from the docstrings of the public names. `make docs` runs this."""

import inspect
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sisnet

_INTRODUCTION = """# The Python API

`import sisnet` gives these names, which keep working from one release to the next. `make docs`
writes this page from their docstrings, and the tests run its examples from the root of a clone.
[Inputs](inputs.md#in-python) lists the objects that each function reads.

| Keyword of every function | Meaning |
| --- | --- |
| `rng` | A seed or a numpy generator. The same seed and data give the same result. |
| `jobs` | Cores to use. The result does not depend on it. |
| `progress` | A function that is called with the share of the work that is done. |
"""


def page() -> str:
    things = [getattr(sisnet, name) for name in sisnet.__all__]
    functions = [part for one in things if inspect.isfunction(one) for part in _function(one)]
    classes = [part for one in things if inspect.isclass(one) for part in _class(one)]
    parts = [_INTRODUCTION.strip(), "## Functions", *functions, "## Results and errors", *classes]
    return "\n\n".join(parts) + "\n"


def _function(function: Any) -> Iterator[str]:
    text, _, example = (inspect.getdoc(function) or "").partition("\n\n>>>")
    returned = inspect.signature(function).return_annotation
    (result,) = getattr(returned, "__args__", [returned])
    link = f"[`{result.__name__}`](#{result.__name__.lower()}-objects)"
    call = textwrap.fill(f"sisnet.{_call(function)}", 96, subsequent_indent="    ")
    yield f"### `{function.__name__}`"
    yield f"```python\n{call}\n```"
    yield text
    yield f"Returns a {link}." if result is returned else f"Returns a list of {link}."
    yield f"```pycon\n>>> from sisnet import {function.__name__}\n>>>{example}\n```"


def _class(kind: type) -> Iterator[str]:
    yield f"### `{kind.__name__}` objects"
    yield inspect.getdoc(kind) or ""
    members = {
        name: member
        for name, member in vars(kind).items()
        if name[0] != "_" and (inspect.isfunction(member) or isinstance(member, property))
    }
    long = {name: one for name, one in members.items() if ">>>" in (one.__doc__ or "")}
    rows = [
        f"| `{_call(member) if callable(member) else name}` | {inspect.getdoc(member)} |"
        for name, member in members.items()
        if name not in long
    ]
    if rows:
        yield "\n".join(["| Member | Gives |", "| --- | --- |", *rows])
    for name, member in long.items():
        text, _, example = (inspect.getdoc(member) or "").partition("\n\n>>>")
        call = textwrap.fill(_call(member), 96, subsequent_indent="    ")
        yield from (f"#### `{kind.__name__}.{name}`", f"```python\n{call}\n```", text)
        yield f"```pycon\n>>>{example}\n```"


def _call(function: Any) -> str:
    """The signature without its types."""
    parameters = [
        one.replace(annotation=one.empty)
        for one in inspect.signature(function).parameters.values()
        if one.name != "self"
    ]
    return f"{function.__name__}{inspect.Signature(parameters)}"


if __name__ == "__main__":
    Path(__file__).with_name("api.md").write_text(page(), encoding="utf-8")
