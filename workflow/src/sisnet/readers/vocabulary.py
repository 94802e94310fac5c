"""What a name or a label says, by the entries of vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

ENTRIES = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text("utf-8"))
# Where two words are written as one, as in newCases and totalcases.
_JOINT = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_JOINED = re.compile(
    r"\b(cum|cumulative|total|new|country|area|region)(cases|confirmed|name|code)\b"
)
_LONGEST = 300


def says(name: str, *entries: str) -> bool:
    """Whether the name has a word of one of these entries."""
    return bool(_pattern(entries, "(?<![^ ]){}(?![^ ])").search(plain_name(name)))


def says_only(name: str, *entries: str) -> bool:
    """Whether it has words, and all of them are of these entries."""
    return bool(_pattern(entries, "(?>{}(?: |$))+").fullmatch(plain_name(name)))


def is_word(text: str, *entries: str) -> bool:
    """Whether the text is one word of these entries just as it stands, with its signs and case."""
    return bool(_pattern(entries, "{}").fullmatch(text))


def name_words(name: str) -> list[str]:
    return plain_name(name).split()


@lru_cache(maxsize=100_000)
def plain_name(name: str) -> str:
    """The words in lower case and without accents, with a space between each two."""
    spaced = _JOINT.sub(" ", name[:_LONGEST]).replace("‰", " permille ")
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    return _JOINED.sub(r"\1 \2", " ".join(re.findall(r"[^\W_]+|%", letters)))


@cache
def _pattern(entries: tuple[str, ...], frame: str) -> re.Pattern[str]:
    return re.compile(frame.format(expanded(" ".join(ENTRIES[entry] for entry in entries))))


@cache
def expanded(words: str) -> str:
    """Words as the vocabulary writes them, as one regular expression."""
    choice = re.sub(r"@(\w+)", lambda other: expanded(ENTRIES[other[1]]), "|".join(words.split()))
    return f"(?:{choice.replace('_', ' ')})"
