import json
import sys
from dataclasses import fields
from typing import Any

import pandas as pd

from sisnet.api.classification import classify_each
from sisnet.api.fitting import fit_each
from sisnet.api.forecasting import forecast_each
from sisnet.epidemics.series import SeriesError, what_was_read
from sisnet.experiment.datasets.settings import FOR_FIT
from sisnet.experiment.datasets.tables import classification_table
from sisnet.experiment.jobs.figures import save_figures
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.plots.style import stacked
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts
from sisnet.runtime.errors import InputError
from sisnet.storage.tables import write_table


def main(job: Job) -> None:
    given = json.loads(job.params.dataset)
    reading = CountOptions(**{field.name: given[field.name] for field in fields(CountOptions)})
    errors: list[SeriesError] = []
    on_error = None if given["pool"] else errors.append
    series = read_counts(
        given["file"], population=given["population"], options=reading, on_error=on_error
    )
    read = what_was_read(series)
    shared = ("population", "pool", "mean_degree", "reporting", "sensitivity", "specificity")
    own = FOR_FIT if given["infectious"] else ("gamma", "method", "networks")
    names = (*shared, "outside", "disease", "immune", *own)
    options = {name: given[name] for name in names if given[name] is not None}
    options |= {"rng": job.params.seed, "on_error": on_error}
    ahead = {"horizon": given["horizon"], "target": given["target"] or "recorded"}
    answers: list[Any] = []
    forecasts = []
    if series and given["infectious"]:
        answers = fit_each(series, **options)
        forecasts = [one for answer in answers for one in answer.forecast_each(**ahead)]
    elif series:
        forecasts = forecast_each(series, model=job.input.model, **ahead, **options)
    if not forecasts:
        raise InputError("\n".join(map(str, errors)))
    answered = [one for one in series if one.name in {result.series for result in forecasts}]
    answers = answers or classify_each(answered, model=job.input.model, **options)
    print(*read, *(f"left out: {error}" for error in errors), sep="\n", file=sys.stderr)
    results = [result.to_dict() for result in answers]
    write_table(job.output.classes, classification_table(results, read, errors))
    write_table(
        job.output.forecast, pd.concat(result.to_frame() for result in forecasts), digits=15
    )
    save_figures(job.output.fit, stacked(answers))
    save_figures(job.output.fan, stacked(forecasts))


run_job(main)
