"""The labels in an edge list: one number spelled two ways, missing values and tuples."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from sisnet.readers.files import clean_name
from sisnet.readers.tables.cells import is_missing, quoted
from sisnet.readers.vocabulary import ENTRIES
from sisnet.runtime.arrays import Floats, Ints
from sisnet.storage.tables import from_text

PLAIN_INTEGER = re.compile("0|[1-9][0-9]{0,17}")
# 2.0 from pandas, and 1e+05 from R.
_FLOAT_SPELLING = re.compile(r"(0|[1-9][0-9]{0,17})(\.0+|,0)|[0-9](\.[0-9]{1,18})?[eE]\+[01][0-9]")
_WRITTEN_FOR_MISSING = frozenset(ENTRIES["no_name"] + ENTRIES["nobody"])
_TUPLE = rb"\((?:[^()\n\"]++|\((?:[^()\n\"]++|\([^()\n\"]*+\))*+\))*+\)"
_TUPLE_CELL = re.compile(rb'"[^"\n]*"|\{.*|(?<![^\s,;|])(%s)(?![^\s,;|])' % _TUPLE)
_TUPLE_ROW = re.compile(rb"(?m)^(?=\([^()\n]*[,(])%s[ \t,;|]" % _TUPLE)
_BLOCK_BYTES = 1 << 22


@dataclass(frozen=True)
class Edges:
    """`links` are rows of two positions in `labels`, and `rows` counts those of the source."""

    labels: list[str]
    links: Ints
    weights: Floats | None
    rows: int
    notes: tuple[str, ...] = ()


def quote_tuples(text: bytes) -> bytes:
    """networkx writes a node such as (0, 1) bare, so that it would fall into two cells."""
    if not _TUPLE_ROW.search(text, 0, 20_000):
        return text
    pieces, start = [], 0
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK_BYTES) + 1 or len(text)
        pieces.append(_TUPLE_CELL.sub(_in_quotes, text[start:end]))
        start = end
    return b"".join(pieces)


def _in_quotes(cell: re.Match[bytes]) -> bytes:
    return b'"%s"' % cell[1] if cell[1] else cell[0]


def plain_number(label: str) -> str:
    """2 for 2.0, and 100000 for 1e+05; any other label as it is."""
    if not _FLOAT_SPELLING.fullmatch(label):
        return label
    number = Decimal(label.replace(",", "."))
    return str(int(number)) if number == int(number) else label


def plain_numbers(labels: list[str]) -> list[str]:
    """Where no number is plain, 1.0 is the node's name."""
    return [*map(plain_number, labels)] if any(map(PLAIN_INTEGER.fullmatch, labels)) else labels


def tidy_labels(edges: Edges, missing: Sequence[str] | None, *, is_headed: bool) -> Edges:
    """One label for each node, and none for nobody. Whole numbers are put in order."""
    written = [from_text(clean_name(name)) for name in edges.labels]
    names, notes = plain_numbers(written), []
    for old, new in zip(written, names, strict=True):
        if old != new:
            notes.append(f"numbers spelled like {quoted(old)} were read like {quoted(new)}")
            break
    labels = list(dict.fromkeys(names))
    edges = replace(edges, labels=labels, links=renumbered(names, labels, edges.links))
    if missing is None:
        nobody = _missing_labels(edges, is_headed)
        for label in sorted(_WRITTEN_FOR_MISSING.intersection(labels) - nobody):
            notes.append(f"{quoted(label)} was taken as a node; if it is nobody, see --missing")
    else:
        nobody = {label for label in labels if label in missing or plain_number(label) in missing}
    if nobody:
        listed, before = ", ".join(map(quoted, sorted(nobody))), len(edges.links)
        edges = without_nodes(edges, nobody)
        lost = before - len(edges.links)
        notes.append(f"rows with {listed} for a node give no edge (see --missing): {lost}")
    labels = edges.labels
    if all(map(PLAIN_INTEGER.fullmatch, labels)):
        labels = sorted(labels, key=int)
    links = renumbered(edges.labels, labels, edges.links)
    return replace(edges, labels=labels, links=links, notes=tuple(notes))


def _missing_labels(edges: Edges, is_headed: bool) -> set[str]:
    found = set(_WRITTEN_FOR_MISSING.intersection(edges.labels))
    others = (label for label in edges.labels if label not in found)
    if all(
        label.isdecimal() or is_missing(label) or plain_number(label) != label for label in others
    ):
        return found.union(filter(is_missing, edges.labels))
    # Among the codes of countries, NA is Namibia.
    if all(len(label) == 2 and label.isalpha() and label.isupper() for label in edges.labels):
        return set()
    if is_headed:
        return found
    # In a bare list of names, one that is met once and infects nobody may be a name too.
    uses = np.bincount(edges.links.ravel(), minlength=len(edges.labels))
    uses[edges.links[:, 0]] += 1
    return {label for label in found if uses[edges.labels.index(label)] > 1}


def without_nodes(edges: Edges, unwanted: Collection[str]) -> Edges:
    """Their edges go too, but the nodes at the other ends stay."""
    is_kept = np.array([label not in unwanted for label in edges.labels])
    has_both = is_kept[edges.links].all(axis=1)
    return replace(
        edges,
        labels=[label for label in edges.labels if label not in unwanted],
        links=(np.cumsum(is_kept) - 1)[edges.links[has_both]],
        weights=None if edges.weights is None else edges.weights[has_both],
    )


def renumbered(old: list[str], new: list[str], links: Ints) -> Ints:
    if old == new:
        return links
    position = {label: at for at, label in enumerate(new)}
    return np.array([position[label] for label in old], np.uint32)[links]
