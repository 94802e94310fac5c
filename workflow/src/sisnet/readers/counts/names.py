"""What a column's name says about its cells."""

import re
from enum import IntEnum
from itertools import pairwise

from sisnet.readers.tables.cells import name_words
from sisnet.readers.tables.times import is_time_name


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_CASES = _words("cases falle faelle cas casos casi fallzahl gevallen")
_INFECTED = _CASES | _words(
    "infected i infectious infective infectives infections prevalence active ill sick "
    "carriers colonised colonized bed infizierte infektionen infectes infectados"
)
# These change nothing in a name such as "number currently infected".
_FILLERS = _words("number num no nr n of count currently current now in t people persons")
_POSITIVE = _words("positive positives pos")
_GENERIC = _words("count counts value positive positives y anzahl")
_NEW = _words(
    "new newly incidence incident daily onset onsets admissions neu neue neuinfektionen nouveaux "
    "nuevos nuovi novos"
)
_CUMULATIVE = _words("cum cml cumsum ever todate ytd")
_CUMULATIVE_STEM = re.compile(r"(?:ac?)?[ck]umm?ul")
_TOTAL = _words("total totals tot totale totales totaux totais gesamt insgesamt overall")
_CONFIRMED = _words("confirmed confirmes confirmados bestatigte")
# These outweigh a weaker word, as in "daily prevalence" or "total active cases".
_NOW = _words("prevalence active current currently occupancy occupied aktive activos actifs")
_TESTED = _words("tested sampled examined denominator")
_TESTS = _words("tests samples specimens swabs")
_RECOVERED = _words(
    "recovered recoveries recovery recov removed cured healed discharged resolved cleared genesen "
    "genesene gueris recuperados guariti"
)
_DEATHS = _words("deaths death dead died deceased fatalities todesfalle todesfaelle deces deceduti")
_OTHER = (
    _words("s r e susceptible susceptibles convalescent exposed population size not negative")
    | {"uninfected", "tests"}
    | (_TESTED | _RECOVERED | _DEATHS)
)
_IDS = _words("id ids uid identifier code fips zip index row unnamed")
_TRAITS = _words("age alter sex lat latitude lon long lng longitude year duration")
_PERSON = _words("case patient person subject animal resident participant record mrn")
_PERCENT = _words("% percent percentage pct prozent")
_FRACTION = _words("fraction frac proportion prop share anteil")
_SERIES = _words(
    "run replicate rep sim simulation outbreak epidemic scenario location region site ward unit "
    "farm herd pen school hospital country city group cohort id name area state province county "
    "district entity geography geographic geo jurisdiction territory nation countries place town "
    "village municipality facility clinic season saison land bundesland landkreis kreis regione "
    "code fips"
)
_MEASURE = _words("measure indicator indikator metric variable statistic signal compartment")
_ONSET = _words("onset symptom symptoms erkrankungsbeginn erkrankungsdatum")
_INFECTION = _words("infected infection ill sick positive diagnosis diagnosed admission admitted")
_START, _END = _words("start started begin from"), _words("end ended stop until to")
_CLEARANCE = _RECOVERED | _words("clearance clear resolution removal negative discharge outcome")
# Names written in one word, such as totalcases.
_JOINED = re.compile(r"(cum|cumulative|total|new|country|area|region)(cases|confirmed|name|code)")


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
    words = _words_in(name)
    excused = {"population"} if words & _INFECTED else {"tests"} if words & _POSITIVE else set()
    if (words & _OTHER) - excused:
        return Rank.OTHER
    if kind := named_kind(name):
        return Rank.NEW if kind == "new" else Rank.CUMULATIVE
    if words & _INFECTED:
        return Rank.CONTAINS_USUAL if words - _INFECTED - _FILLERS else Rank.USUAL
    if words & (_GENERIC | _PERCENT | _FRACTION):
        return Rank.CONTAINS_GENERIC if words - _GENERIC - _FILLERS else Rank.GENERIC
    return Rank.CUMULATIVE if words & _CONFIRMED else Rank.UNKNOWN


def is_never_count(name: str) -> bool:
    """Whether a name that does not speak of counts speaks of an id, an age or the like."""
    words = _words_in(name)
    is_one_person = words & _PERSON and words <= _PERSON | {"no", "nr", "num", "number"}
    is_moment = is_time_name(name) and illness_event(name)
    return bool(words & (_IDS | _TRAITS) or is_moment or (is_one_person and words != {"case"}))


def named_kind(name: str) -> str | None:
    """Whether a name speaks of "new" or of "cumulative" cases."""
    words, pairs = _words_in(name), set(pairwise(name_words(name)))
    is_summed = words & _CUMULATIVE or any(map(_CUMULATIVE_STEM.match, words))
    if is_summed or pairs & {
        ("to", "date"),
        ("so", "far"),
        ("running", "total"),
        ("running", "sum"),
    }:
        return "cumulative"
    if words & _NOW and not words & {"new", "newly"}:
        return None
    if words & _TOTAL and words & _CASES and not words & {"new", "newly"}:
        return "cumulative"
    is_flow = words & {"weekly", "byday", "byweek"} or any(
        a in ("per", "by") and b in ("day", "week") for a, b in pairs
    )
    return "new" if words & _NEW or (words & _CASES and is_flow) else None


def may_be_cumulative(name: str) -> bool:
    """Whether a name such as "confirmed" or "total infected" leaves the kind to the data."""
    words = _words_in(name)
    is_now = words & (_NOW | _words("i infectious ill sick bed carriers colonised colonized"))
    return bool(words & (_TOTAL | _CONFIRMED)) and not is_now and not named_kind(name)


def named_unit(name: str) -> str | None:
    """Whether a name speaks of a "percent" or of a "fraction"."""
    words = _words_in(name)
    if words & _PERCENT or {"per", "cent"} <= words:
        return "percent"
    return "fraction" if words & _FRACTION else None


def is_rate_name(name: str) -> bool:
    """Such as "cases per million"."""
    text = " ".join(name_words(name))
    return bool(re.search(r"\b(per|pro) ?(\d|million|thousand|hundred|capita)", text))


def is_derived_name(name: str) -> bool:
    smoothed = {"smoothed", "rolling", "average", "avg", "rate"}
    return is_rate_name(name) or bool(_words_in(name) & smoothed)


def names_cases(name: str) -> bool:
    return bool(_words_in(name) & (_INFECTED - {"i"}))


def is_bare_number_name(name: str) -> bool:
    """Such as the `n` and `Freq` of R's tables."""
    return name_words(name) in (["n"], ["freq"], ["frequency"])


def is_tested_name(name: str, count_name: str) -> bool:
    """A number of tests is a denominator only beside the positive ones."""
    words = _words_in(name) - _FILLERS - {"total"}
    return bool(words) and words <= (
        _TESTED | _TESTS if _words_in(count_name) & _POSITIVE else _TESTED
    )


def is_recovered_name(name: str) -> bool:
    return bool(_words_in(name) & _RECOVERED)


def is_deaths_name(name: str) -> bool:
    return bool(_words_in(name) & _DEATHS)


def is_series_name(name: str) -> bool:
    return bool(_words_in(name) & _SERIES) and not _words_in(name) & {"type", "level"}


def is_id_name(name: str) -> bool:
    return bool(_words_in(name) & _IDS)


def is_person_name(name: str) -> bool:
    return bool(_words_in(name) & (_PERSON | {"id"}))


def is_measure_name(name: str) -> bool:
    return bool(_words_in(name) & _MEASURE)


def illness_event(name: str) -> tuple[str, int] | None:
    """Whether a name speaks of a case's "onset" or "recovery"; 0 is the surest, 2 the vaguest."""
    words = _words_in(name)
    if words & (_CLEARANCE | _END):
        return "recovery", 0 if words & _RECOVERED else 2 if words <= _END | {"date"} else 1
    for doubt, known in enumerate((_ONSET, _INFECTION, _START)):
        if words & known:
            return "onset", doubt
    return None


def _words_in(name: str) -> set[str]:
    splits = ((word, _JOINED.fullmatch(word)) for word in name_words(name))
    return {part for word, joined in splits for part in (joined.groups() if joined else (word,))}
