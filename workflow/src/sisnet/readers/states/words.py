"""What a cell says about a node's state."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.readers.files import clean_name
from sisnet.readers.states.options import StateOptions
from sisnet.readers.tables.cells import is_missing, quoted
from sisnet.readers.tables.table import Table
from sisnet.readers.vocabulary import ENTRIES, is_word
from sisnet.runtime.arrays import Ints
from sisnet.runtime.errors import InputError

# States are gathered as bytes, and then viewed as int8.
ABSENT, INVALID = MISSING % 256, 2
# Susceptible where nothing else says so, and otherwise missing.
_EITHER = 3
_ENTRY_OF_CODE = {0: "state_0", 1: "state_1", _EITHER: "state_either", ABSENT: "state_unknown"}
_MOST_REMEMBERED = 10_000


class StateCodes(dict[str, int]):
    """The byte for each spelling of a cell. `settled` turns those of a whole table into states."""

    def __init__(self, options: StateOptions) -> None:
        super().__init__()
        stated = ((0, options.negative), (1, options.positive), (ABSENT, options.missing))
        self._stated: dict[str, int] = {}
        for code, words in stated:
            for word in words or ():
                if self._stated.setdefault(_plain(word).removesuffix(".0"), code) != code:
                    raise InputError(
                        f"{quoted(word)} can be only one of --positive, --negative and --missing"
                    )

    def __missing__(self, cell: str) -> int:
        text = _plain(cell)
        code = self._stated.get(text.removesuffix(".0"))
        if code is None:
            usual = (code for code, entry in _ENTRY_OF_CODE.items() if is_word(text, entry))
            code = next(usual, ABSENT if is_missing(text) else INVALID)
        if code != INVALID or len(self) < _MOST_REMEMBERED:
            self[cell] = code
        return code

    def of(self, cells: Iterable[str]) -> bytes:
        return bytes(map(self.__getitem__, cells))

    def is_observed(self, cell: str) -> bool:
        return self[cell] not in (ABSENT, INVALID) and not is_missing(cell.strip())

    def settled(self, table: Table, coded: Any) -> Ints:
        """The states in bytes from `of`, which must be all that this object has coded."""
        states = np.frombuffer(coded, np.int8)
        doubtful = sorted({_plain(cell) for cell, code in self.items() if code == _EITHER})
        if not doubtful:
            return states
        has_zeros, said = bool(np.any(states == 0)), {_plain(cell) for cell in self}
        for word in doubtful if has_zeros or len(doubtful) > 1 else ():
            if dict(ENTRIES["state_opposites"]).get(word, word) in said:
                raise table.error(
                    f"{quoted(word)} may mean susceptible or not tested here; "
                    f"give --negative={word} or --missing={word}"
                )
        return np.where(states == _EITHER, np.int8(MISSING if has_zeros else 0), states)

    def in_words(self) -> str:
        """The spellings that were met, where they are not just 0 and 1."""
        met = [sorted({cell.strip() for cell in self if self[cell] == code}) for code in (1, 0)]
        if all(cell[:1] in "01" for cells in met for cell in cells) and not self._stated:
            return ""
        return f"; infected is {', '.join(map(quoted, met[0][:5])) or 'nothing'}"


def not_a_state(table: Table, row: int, cell: str, node: str) -> InputError:
    cause = f"the state {quoted(cell)} of node {node} is not 0, 1 or blank, nor a known word"
    return table.error(f"{cause}; say what it means with --positive, --negative or --missing", row)


def _plain(cell: str) -> str:
    """Without the apostrophe that keeps a sign from being a formula, and with one kind of dash."""
    text = re.sub("[−–—]", "-", clean_name(cell[:100]).lower().removeprefix("'"))
    return re.sub(r"(?<=[a-z])[-_ ]+(?=[a-z])", " ", text)
