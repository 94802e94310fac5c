"""How many to test, and how often: surveys that are simulated and then fitted."""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np

from sisnet.api.analysis import Analysis
from sisnet.api.checks import check_real, check_whole, is_real
from sisnet.api.options import Options, Span
from sisnet.api.plan_findings import Finding, finding_of, recorded, summary_of
from sisnet.api.planned import Design, Plan, advice
from sisnet.api.set_up import set_up
from sisnet.counts.recording.counting import Observation
from sisnet.epidemics import surveys
from sisnet.networks.classes import ANY
from sisnet.readers.counts.options import CHOICES
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.seeds import RngLike, named_rng

STARTS = ("rise", "plateau")
_LARGEST, _MOST_DESIGNS, _MOST_VISITS, _MOST_RUNS, _HIGHEST_R0 = 100_000, 50, 500, 10_000, 20
_LONGEST = 500  # infectious periods
_DEGREES, _PILOTS = (6.0, 20.0), 6


def plan(
    *,
    population: int,
    disease: str,
    infectious: Span,
    r0: float,
    tested: int | Iterable[int] | None = None,
    visits: int | Iterable[int] | None = None,
    start: str = "rise",
    duration: float | None = None,
    runs: int = 20,
    latent: Span | None = None,
    constant: bool = False,
    reach: Span | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    immune: Span | None = None,
    mean_degree: Span | None = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Plan:
    """Simulate surveys of an epidemic, and fit each, to see which design would show the contacts.

    - `r0`: as `fit` reports it.
    - `tested`, `visits`: one number or several; each pair is a design. Without them, everyone is
      tested, at 10 and at 20 visits.
    - `start`: "rise", with the first few cases; or "plateau", which for "sir" is the peak.
    - `duration`: from the first visit to the last. Without it, long enough to see the plateau, or
      the outbreak's end.
    - `runs`: epidemics with hubs, and as many without. Every design surveys the same ones.
    - `reach`: only 1, which tells `fit` that everyone is within reach, as they are here.

    The other keywords are those of `fit`, which is told them as they are given. The simulations
    take the middle of a range, and without `reporting` count everyone.

    >>> told = {"population": 300, "disease": "sis", "infectious": 5, "r0": 3}
    >>> (design,) = plan(**told, tested=50, visits=8, runs=2)
    >>> design.tested, design.visits
    (50, 8)
    """
    if infectious is None:
        raise InputError("infectious must be a duration, or a low and a high one; got None")
    analysis = set_up(Options.among(dict(locals(), networks=ANY, doubts=True)))
    size, kind = analysis.population, count_kind or "current"
    designs = _designs(size, kind, tested, visits, specificity)
    _check(analysis, r0, start, duration, runs)
    told = {"infectious": infectious, "latent": latent, "outside": outside, "immune": immune}
    truth = surveys.Disease(disease, r0, **{name: _middle(own, 0) for name, own in told.items()})
    degrees = _degrees(size, r0, mean_degree)
    counting = Observation(size, _middle(reporting or sensitivity, 1), _middle(specificity, 1))

    def network(case: tuple[bool, int]) -> Any:
        return surveys.draw_network(
            size, degrees, case[0], named_rng(analysis.seed, "network", *case)
        )

    pilots = [*map(network, product((True, False), range(_PILOTS // 2)))]
    usual, risen = surveys.usual_times(pilots, truth, named_rng(analysis.seed, "pilot"))
    length = usual if duration is None else float(duration)
    grids = [np.linspace(0, length, count + (kind != "current")) for _, count in designs]
    every, offset = np.unique(np.concatenate(grids)), risen * (start == "plateau")

    def surveyed(case: tuple[bool, int]) -> list[Finding]:
        rng = named_rng(analysis.seed, "epidemic", *case)
        run, findings = surveys.major_outbreak(network(case), truth, offset + every, rng), []
        for design, times in zip(designs, grids, strict=True):
            rng, rows = (
                named_rng(analysis.seed, "survey", *case, *design),
                np.searchsorted(every, times),
            )
            series = recorded(
                counting, kind, design[0], times, run.counts[rows], run.infections[rows], rng
            )
            findings.append(finding_of(analysis, series, rng))
        return findings

    cases = [(has_hubs, number) for number in range(runs) for has_hubs in (True, False)]
    found = zip(*parallel_map(surveyed, cases, jobs=jobs, progress=progress), strict=True)
    answers = tuple(
        Design(*design, length, start, runs, **summary_of(own))
        for design, own in zip(designs, found, strict=True)
    )
    return Plan(
        answers,
        _assumptions(truth, degrees, answers[0]),
        advice(answers, _doubts(analysis.options)),
    )


def _designs(
    size: int, kind: str, tested: Any, visits: Any, specificity: Any
) -> list[tuple[int | None, int]]:
    if kind not in CHOICES["count_kind"]:
        raise InputError(
            f"count_kind must be one of {', '.join(CHOICES['count_kind'])}; got {kind!r}"
        )
    if kind != "current" and (tested is not None or specificity is not None):
        raise InputError(f"--tested and --specificity go with those infected now, not {kind} cases")

    def listed(name: str, given: Any, usual: list[int], least: int, most: int) -> list[int]:
        values = usual if given is None else [*given] if isinstance(given, Iterable) else [given]
        for one in values or [None]:
            check_whole(name, one, least, most)
        return sorted(set(map(int, values)))

    sizes = listed("tested", tested, [size], 1, size) if kind == "current" else [None]
    designs = list(product(sizes, listed("visits", visits, [10, 20], 3, _MOST_VISITS)))
    if len(designs) > _MOST_DESIGNS:
        raise InputError(f"a plan takes at most {_MOST_DESIGNS} designs; got {len(designs)}")
    return designs


def _check(analysis: Analysis, r0: Any, start: Any, duration: Any, runs: Any) -> None:
    check_whole("runs", runs, 2, _MOST_RUNS)
    check_whole("jobs", analysis.options.jobs, 1)
    if analysis.population > _LARGEST:
        raise InputError(
            f"a plan simulates at most {_LARGEST:,} people; give that population, since a sample "
            "tells about as much in any larger one"
        )
    if not (is_real(r0) and 1 < r0 <= _HIGHEST_R0):
        raise InputError(f"r0 must be above 1, and at most {_HIGHEST_R0}; got {r0!r}")
    if start not in STARTS:
        raise InputError(f"start must be {' or '.join(STARTS)}; got {start!r}")
    if _middle(analysis.options.reach, 1) < 1:
        raise InputError("a plan simulates everyone within reach; give those as the population")
    if duration is not None:
        check_real("the duration", duration, above_zero=True)
        if duration * analysis.fastest > _LONGEST:
            raise InputError(
                f"a survey lasts at most {_LONGEST} infectious periods; give --duration in the "
                "time unit of --infectious"
            )


def _degrees(size: int, r0: float, given: Span | None) -> tuple[float, float]:
    """Even where all have as many contacts, they must be enough for this R0."""
    needed = r0 / surveys.SUREST_LINK + 1
    low, high = (
        (_DEGREES[0], max(_DEGREES[1], 2 * needed)) if given is None else np.broadcast_to(given, 2)
    )
    low, high = max(low, needed), min(high, size / 2)
    if low > high:
        raise InputError(
            f"R0 = {r0:g} needs a mean degree of at least {needed:.3g}, and a plan has at most "
            f"{high:g} here; check --r0, --mean-degree and --population"
        )
    return float(low), float(high)


def _middle(given: Span | None, usual: float) -> float:
    return usual if given is None else float(np.mean(given))


def _doubts(options: Options) -> list[str]:
    known = {
        "--reporting": options.reporting or options.sensitivity,
        "--infectious D:D": not is_real(options.infectious),
        "--constant": options.constant,
        "--reach 1": options.reach,
    }
    return [flag for flag, is_known in known.items() if not is_known]


def _assumptions(
    truth: surveys.Disease, degrees: tuple[float, float], design: Design
) -> tuple[str, ...]:
    begins = {"rise": "with the first few cases", "plateau": "on the plateau"}[design.start]
    begins = (
        begins.replace("on the plateau", "at about the peak") if truth.name == "sir" else begins
    )
    (_, equal), hubs = surveys.DEGREE_CVS.values()
    return (
        f"The survey starts {begins} and lasts {design.duration:g}, in the time unit of the "
        "infectious period.",
        f"Each design was tried on {design.runs} epidemics with hubs (degree_cv from {hubs[0]} to "
        f"{hubs[1]}) and {design.runs} without (up to {equal}), on unclustered networks with a "
        f"mean degree from {degrees[0]:.3g} to {degrees[1]:.3g}, with steady transmission.",
        "Hubs count as found where `sisnet fit` gives them a probability above 0.9. The widths are "
        "of its 90% intervals, and ± is a standard error.",
    )
