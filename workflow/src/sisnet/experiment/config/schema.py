"""The whole config, checked before any job starts."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from sisnet.experiment.atlas.settings import AtlasSettings
from sisnet.experiment.backtest.settings import BacktestSettings
from sisnet.experiment.classification.settings import ClassificationSettings
from sisnet.experiment.comparison.settings import ComparisonSettings
from sisnet.experiment.config.additions import NetworkClass, UserMethod
from sisnet.experiment.config.base import Distinct, Population, Settings, Whole
from sisnet.experiment.config.design import DesignSettings
from sisnet.experiment.config.networks import RealNetworkSettings
from sisnet.experiment.config.sweep import MOST_POINTS, SweptKey, config_at, points, with_numbers
from sisnet.experiment.datasets.settings import Dataset
from sisnet.experiment.forecasting.settings import ForecastingSettings
from sisnet.experiment.immunity.settings import ImmunitySettings
from sisnet.experiment.interventions.settings import InterventionSettings
from sisnet.experiment.link_checks.settings import LinkCheckSettings
from sisnet.experiment.observation.settings import ObservationSettings
from sisnet.experiment.reconstruction.settings import ReconstructionSettings
from sisnet.experiment.rewiring.settings import RewiringSettings
from sisnet.experiment.stress.settings import StressSettings
from sisnet.runtime.errors import InputError

Study = Literal[
    "classification",
    "forecasting",
    "atlas",
    "stress",
    "reconstruction",
    "rewiring",
    "datasets",
    "observation",
    "immunity",
    "backtest",
    "interventions",
    "link_checks",
    "comparison",
]


class Experiment(Settings):
    seed: Annotated[Whole, Field(ge=0)]
    studies: Distinct[Study]
    population: Population
    classes: Annotated[list[NetworkClass], Field(min_length=2)]
    methods: list[UserMethod]
    sweep: list[SweptKey]
    sweep_studies: list[Study]
    design: DesignSettings
    rebuild_models: bool
    datasets: list[Dataset]
    real_networks: RealNetworkSettings
    classification: ClassificationSettings
    forecasting: ForecastingSettings
    atlas: AtlasSettings
    observation: ObservationSettings
    immunity: ImmunitySettings
    backtest: BacktestSettings
    interventions: InterventionSettings
    stress: StressSettings
    reconstruction: ReconstructionSettings
    link_checks: LinkCheckSettings
    comparison: ComparisonSettings
    rewiring: RewiringSettings

    @property
    def swept_studies(self) -> list[str]:
        chosen = self.sweep_studies or self.studies
        return [
            name for name in self.studies if self.sweep and name in chosen and name != "datasets"
        ]

    @model_validator(mode="after")
    def _degrees_fit_the_population(self) -> Self:
        degrees = {
            "design.mean_degree": self.design.mean_degree[1],
            "classification.dense_degrees": max(self.classification.dense_degrees),
        }
        for key, degree in degrees.items():
            if degree >= self.population:
                raise ValueError(
                    f"{key} should stay below the population, {self.population}; got {degree:g}"
                )
        return self

    @model_validator(mode="after")
    def _names_each_once(self) -> Self:
        named = {
            "classes": [one.name.lower() for one in self.classes],
            "methods": [one.name.lower() for one in self.methods],
            "sweep": [one.key for one in self.sweep],
        }
        for key, names in named.items():
            if len(set(names)) < len(names):
                raise ValueError(f"{key} should name each item once")
        for own, extra in product(self.classes, self.atlas.extra_classes):
            is_same = (own.generator or own.name, own.options) == (extra.generator, extra.options)
            if own.name == extra.name and not is_same:
                raise ValueError(
                    f"classes and atlas.extra_classes define {own.name} differently; rename one"
                )
        if (size := math.prod(len(one.values) for one in self.sweep)) > MOST_POINTS:
            raise ValueError(f"sweep has {size} combinations; the most is {MOST_POINTS}")
        return self


def swept_configs(config: Mapping[str, Any]) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    """Each point of the sweep with the config there, which is checked."""
    swept = []
    for point in points(validate_config(config).sweep):
        try:
            changed = config_at(config, point)
            typed = validate_config(changed).model_dump()
        except (ValueError, InputError) as error:
            where = ", ".join(f"{key} = {value}" for key, value in point.items())
            raise InputError(f"sweep, at {where}: {error}") from None
        swept.append((with_numbers(point, typed), changed))
    return swept


def validate_config(config: Mapping[str, Any]) -> Experiment:
    """The typed config, or an error that names each wrong key with what is allowed."""
    try:
        return Experiment.model_validate(config)
    except ValidationError as error:
        lines = [_explain(problem) for problem in error.errors()]
        raise InputError("\n  ".join(["the config is not valid:", *lines])) from None


def _explain(problem: Mapping[str, Any]) -> str:
    key = ".".join(map(str, problem["loc"])) or "top level"
    got = "" if isinstance(problem["input"], dict) else f" (got {problem['input']!r})"
    return f"{key}: {problem['msg'].removeprefix('Value error, ')}{got}"
