"""YAML in which a key that holds text keeps it as written: 2023_01, 007, 1.10 or no."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args, get_origin

import yaml
from pydantic import BaseModel

_TEXT = "tag:yaml.org,2002:str"
_NULL = "tag:yaml.org,2002:null"


def load_as_written(content: bytes, model: type[BaseModel]) -> Any:
    """As `yaml.safe_load`, but for the values that `model` wants as text."""
    loader = yaml.SafeLoader(content)
    node = loader.get_single_node()
    return None if node is None else loader.construct_document(_marked(loader, node, model))


def with_text_restored(config: Any, path: Path, model: type[BaseModel]) -> Any:
    """A config that Snakemake has loaded, with the text back in what it took from this file."""
    # Snakemake also takes JSON that is no YAML, and pipes that can be read only once.
    if path.is_file():
        with suppress(yaml.YAMLError):
            content = path.read_bytes()
            return _restored(config, yaml.safe_load(content), load_as_written(content, model))
    return config


def _restored(loaded: Any, plain: Any, written: Any) -> Any:
    if loaded == plain:
        return written
    if isinstance(loaded, dict) and isinstance(plain, dict):
        shared = loaded.keys() & plain.keys() & written.keys()
        return loaded | {key: _restored(loaded[key], plain[key], written[key]) for key in shared}
    return loaded


def _marked(loader: yaml.SafeLoader, node: Any, annotation: Any) -> Any:
    """A copy, as an anchor's node may also stand where a number is wanted."""
    kinds = list(_alternatives(annotation))
    if isinstance(node, yaml.ScalarNode):
        is_text = (str in kinds or list[str] in kinds) and bool not in kinds and node.tag != _NULL
        return yaml.ScalarNode(_TEXT, node.value) if is_text else node
    for kind in kinds:
        if isinstance(node, yaml.SequenceNode) and get_origin(kind) is list:
            items = [_marked(loader, item, get_args(kind)[0]) for item in node.value]
            return yaml.SequenceNode(node.tag, items)
        if isinstance(node, yaml.MappingNode) and get_origin(kind) is dict:
            loader.flatten_mapping(node)
            keys, values = get_args(kind)
            pairs = [(_marked(loader, k, keys), _marked(loader, v, values)) for k, v in node.value]
            return yaml.MappingNode(node.tag, pairs)
        if isinstance(node, yaml.MappingNode) and hasattr(kind, "model_fields"):
            loader.flatten_mapping(node)
            known = {name: field.annotation for name, field in kind.model_fields.items()}
            pairs = [(k, _marked(loader, v, known.get(str(k.value)))) for k, v in node.value]
            return yaml.MappingNode(node.tag, pairs)
    return node


def _alternatives(annotation: Any) -> Iterator[Any]:
    """The types in a union, without their `Annotated` checks."""
    if get_origin(annotation) in (None, list, dict):
        yield annotation
    else:
        for argument in get_args(annotation):
            yield from _alternatives(argument)
