"""One series of 21 counts, or its first 12 for a forecast of the other 9: the slowest of one
outbreak from each class. The commands' times include starting Python.
"""

import subprocess
import sys
from dataclasses import replace
from functools import partial

from timing import best_time

import sisnet
from reference import simulated
from sisnet.networks.classes import PUBLISHED_CLASSES
from sisnet.storage.bundle import RESOURCES

EXAMPLE = RESOURCES / "examples" / "outbreak.csv"


def slowest(function, outbreaks, **options):
    return max(
        best_time(partial(function, series, gamma=1.0, **options), 2)[0] for series in outbreaks
    )


def timed(title, whole, **options):
    begun = [
        replace(one, times=one.times[:12], counts=one.counts[:12], forecast_times=one.times[12:])
        for one in whole
    ]
    for function, outbreaks in ((sisnet.classify, whole), (sisnet.forecast, begun)):
        task = f"`{function.__name__}`, {title}, N = {options['population']:,}"
        yield {"task": task, "sisnet": f"{1000 * slowest(function, outbreaks, **options):.0f} ms"}


def fits():
    """The longer outbreaks are larger and slower, so that each is still going at its end."""
    for days, population, tau in ((60, 2000, 0.09), (120, 20_000, 0.055), (240, 200_000, 0.04)):
        series = sisnet.simulate(
            "erdos_renyi", population=population, mean_degree=10, tau=tau, gamma=0.25, tmax=days,
            points=days + 1, disease="sir", latent=3, stages=2, initial=10, count_kind="new",
        ).series  # fmt: skip
        work = partial(
            sisnet.fit, series, population=population, disease="sir", latent=3, infectious=4
        )
        yield {
            "task": f"`fit`, SIR, {days} days of new cases",
            "sisnet": f"{best_time(work)[0]:.2f} s",
        }
    for days in (60, 120, 240):
        series = sisnet.simulate(
            "erdos_renyi", population=1000, mean_degree=10, tau=0.06, gamma=0.25, tmax=days,
            points=days, initial=10,
        ).series  # fmt: skip
        work = partial(sisnet.fit, series, population=1000, disease="sis", infectious=4)
        yield {"task": f"`fit`, SIS, {days} counts", "sisnet": f"{best_time(work)[0]:.2f} s"}


def questions():
    ship = RESOURCES / "outbreaks" / "covid_diamond_princess_2020.csv"
    fitted = {
        "SIS": sisnet.fit(EXAMPLE, population=1000, disease="sis", infectious=5),
        "SIR": sisnet.fit(ship, population=3711, disease="sir", latent=3, infectious=5),
    }
    asked = {
        "the best connected": {"protect": 0.1, "who": "best-connected"},
        "the least cut in transmission": {"least": "transmission"},
    }
    for name, fit in fitted.items():
        for title, measure in asked.items():
            # With one seed, the later calls would reuse the futures without a measure.
            asks = (partial(fit.what_if, horizon=120, rng=seed, **measure) for seed in range(3))
            seconds = min(best_time(ask, 1)[0] for ask in asks)
            yield {"task": f"`what_if`, {name}, {title}", "sisnet": f"{seconds:.2f} s"}
        work = partial(
            sisnet.plan, population=1000, disease=name.lower(), infectious=5, r0=3,
            tested=[200, 1000],
        )  # fmt: skip
        yield {"task": f"`plan`, {name}, four designs", "sisnet": f"{best_time(work, 1)[0]:.0f} s"}


def measure():
    rows = []
    for population in (1000, 100_000, 1_000_000):
        whole = [simulated(name, 0, population=population)[0] for name in PUBLISHED_CLASSES]
        ways = {"atlas": {}, "any network": {"networks": "any"}}
        if population == 1000:
            ways["kde"] = {"method": "kde"}
        for title, options in ways.items():
            rows += timed(title, whole, population=population, **options)
    for kind in ("current", "new"):
        whole = [
            sisnet.simulate(
                name, population=1000, mean_degree=8, tau=0.5, gamma=1, tmax=8, initial=10,
                disease="sir", count_kind=kind,
            ).series[0]
            for name in PUBLISHED_CLASSES
        ]  # fmt: skip
        for title, networks in (("SIR", "classes"), ("SIR, any network", "any")):
            title += ", new cases" * (kind == "new")
            rows += timed(title, whole, population=1000, disease="sir", networks=networks)
    rows += [*fits(), *questions()]
    example = [EXAMPLE, "--population", "1000", "--gamma", "0.2"]
    for arguments in (["--help"], ["classify", *example], ["forecast", *example]):
        seconds = best_time(
            partial(subprocess.check_output, [sys.executable, "-m", "sisnet", *arguments])
        )[0]
        rows.append({"task": f"`sisnet {arguments[0]}`", "sisnet": f"{seconds:.2f} s"})
    return rows
