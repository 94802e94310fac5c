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

In every function, `rng` is a seed or a numpy generator, `jobs` is the number of cores, which never
changes a result, and `progress` is a function that is called with the share of the work done.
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
    yield f"### `{function.__name__}`"
    if function.__name__.endswith("_each"):
        yield f"{text} It returns a list."
        return
    yield _signature(function, "sisnet.")
    yield text
    yield f"It returns a {link}." if result is returned else f"It returns a list of {link}."
    yield f"```pycon\n>>> from sisnet import {function.__name__}\n>>>{example}\n```"


def _class(kind: type) -> Iterator[str]:
    yield f"### `{kind.__name__}` objects"
    members = {
        name: member
        for name, member in vars(kind).items()
        if name[0] != "_" and (inspect.isfunction(member) or isinstance(member, property))
    }
    long = {name: one for name, one in members.items() if "\n" in (one.__doc__ or "")}
    rows = [
        f"- `{_call(member) if callable(member) else name}`: {_lowered(inspect.getdoc(member))}"
        for name, member in members.items()
        if name not in long
    ]
    yield "\n".join([inspect.getdoc(kind) or "", *rows])
    for name, member in long.items():
        text, _, example = (inspect.getdoc(member) or "").partition("\n\n>>>")
        yield from (f"#### `{kind.__name__}.{name}`", _signature(member), text)
        if example:
            yield f"```pycon\n>>>{example}\n```"


def _lowered(text: Any) -> str:
    return text[0].lower() + text[1:]


def _signature(function: Any, prefix: str = "") -> str:
    call = textwrap.fill(prefix + _call(function), 96, subsequent_indent="    ")
    return f"```python\n{call}\n```"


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
