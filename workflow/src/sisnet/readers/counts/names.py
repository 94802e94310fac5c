"""What a column's name says about counts, where that takes more than one word."""

import re
from enum import IntEnum
from functools import lru_cache

from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.vocabulary import name_words, plain_name, says, says_only


class Rank(IntEnum):
    """How surely a name means the number infected now; the lowest is the surest."""

    USUAL = 0
    CONTAINS_USUAL = 1
    GENERIC = 2
    CONTAINS_GENERIC = 3
    NEW = 4
    CUMULATIVE = 5
    UNKNOWN = 6
    OTHER = 7


def count_rank(name: str) -> Rank:
    is_infected = says(name, "infected")
    excused = "population" if is_infected else "tests" if says(name, "positive") else None
    if says(name, "others", *(entry for entry in ("population", "tests") if entry != excused)):
        return Rank.OTHER
    if kind := named_kind(name):
        return Rank.NEW if kind == "new" else Rank.CUMULATIVE
    if is_infected:
        return Rank.USUAL if says_only(name, "infected", "filler") else Rank.CONTAINS_USUAL
    if says(name, "generic", "percent", "fraction"):
        return Rank.GENERIC if says_only(name, "generic", "filler") else Rank.CONTAINS_GENERIC
    return Rank.CUMULATIVE if says(name, "confirmed") else Rank.UNKNOWN


def named_kind(name: str) -> str | None:
    """Whether a name speaks of "new" or of "cumulative" cases. "Total active cases" does not."""
    has_window = says(name, "window") and not says(name, "average") and not is_time_name(name)
    if says(name, "cumulative") and not has_window:
        return "cumulative"
    if says(name, "newly"):
        return "new"
    if says(name, "now"):
        return None
    if says(name, "total") and says(name, "cases") and not has_window:
        return "cumulative"
    is_flow = says(name, "cases") and says(name, "per_period", "window", "rolling")
    return "new" if has_window or is_flow or says(name, "new") else None


def named_unit(name: str) -> str | None:
    return next((unit for unit in ("percent", "fraction") if says(name, unit)), None)


@lru_cache(maxsize=8)
def named_days(name: str) -> int:
    """How many days each count covers by its name, as in "last 7 days" and "weekly"; or 0."""
    words = plain_name(name).replace("seven", "7").replace("fourteen", "14")
    if not says(name, "window", "per_period"):
        return 0
    number = says(name, "window") and re.search(r"(\d+) ?[dtjgw]|(?:sum|roll|last) ?(\d+)", words)
    length = (
        int(number[1] or number[2]) if number else 1 + bool(re.search("biweek|fortnight", words))
    )
    is_weeks = re.search(r"\d ?w", words) if number else re.search("week|fortnight", words)
    return length * (7 if is_weeks else 1)


def is_derived_name(name: str) -> bool:
    return says(name, "rate", "rolling", "window", "average") and "mean" not in name_words(name)


def is_plain_count(name: str) -> bool:
    """Not a rate, a mean or a share."""
    return not (is_derived_name(name) or named_unit(name))


def is_never_count(name: str) -> bool:
    """Whether a name that does not speak of counts speaks of an id, an age or the like."""
    is_one = says(name, "person") and says_only(name, "person", "tag", "filler")
    is_moment = is_time_name(name) and illness_event(name)
    return says(name, "id", "trait") or bool(is_moment) or (is_one and plain_name(name) != "case")


def is_series_name(name: str) -> bool:
    return says(name, "series") and not {"type", "level"} & set(name_words(name))


def illness_event(name: str) -> tuple[str, int] | None:
    """Whether a name speaks of a case's "onset" or "recovery"; 0 is the surest, 2 the vaguest."""
    if says(name, "clearance", "end"):
        return "recovery", 0 if says(name, "recovered") else 1 + says_only(name, "end", "date")
    doubts = enumerate(("onset", "infection", "start"))
    return next((("onset", doubt) for doubt, entry in doubts if says(name, entry)), None)
