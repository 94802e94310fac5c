"""`classify`, `forecast` and `fit` as methods, called as a user would call them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sisnet.api.classification import classify
from sisnet.api.fitting import fit
from sisnet.api.forecasting import forecast
from sisnet.counts.cautions import OUTSIDE_THE_CLASSES
from sisnet.counts.contacts.candidates import LEAST_CLASS_DEGREE, MEAN_DEGREES
from sisnet.experiment.evaluation.answers import Answer, Method
from sisnet.experiment.evaluation.cases import Case, Future, Row
from sisnet.experiment.scoring.forecasts import Quantiles


def public_method(name: str, **options: Any) -> Method:
    """`options` join what each case is told."""

    def keywords(case: Case) -> Row:
        return {"population": case.population, "gamma": case.gamma, **case.told, **options}

    def classify_case(case: Case, _: np.random.Generator) -> Answer:
        result = classify(case.outbreaks[0], **keywords(case))
        columns = {
            "misfit": int(not result.fit.ok),
            "warned": int(any(OUTSIDE_THE_CLASSES in warning for warning in result.warnings)),
            "if_missed": (result.if_missed or result.probabilities)[result.network_class],
        }
        marks = {f"{name}_marked": int(name in result.mostly_prior) for name in result.parameters}
        return Answer(result.probabilities, result.parameters, columns | marks)

    def forecast_case(case: Case, future: Future, _: np.random.Generator) -> list[Quantiles]:
        asked = replace(future.seen, forecast_times=future.times)
        return [*map(Quantiles, forecast(asked, **keywords(case)).quantiles)]

    return Method(name, classify_case, forecast_case)


def fit_method() -> Method:
    """The forecasts of `sisnet.fit` for SIS, which is told about 1/γ."""

    def forecast_case(case: Case, future: Future, _: np.random.Generator) -> list[Quantiles]:
        asked = replace(future.seen, forecast_times=future.times)
        known = {"population": case.population, "infectious": 1 / case.gamma, **case.told}
        return [*map(Quantiles, fit(asked, disease="sis", **known).forecast().quantiles)]

    return Method("fit", forecast=forecast_case)


def degrees_of_design(design: Mapping[str, Any]) -> Any:
    """As much of the design's mean degrees as `mean_degree` can be told."""
    return np.clip(design["mean_degree"], LEAST_CLASS_DEGREE, MEAN_DEGREES[1])
