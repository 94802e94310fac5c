"""The whole config, checked before any job starts."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from sisnet.experiment.atlas.settings import AtlasSettings
from sisnet.experiment.classification.settings import ClassificationSettings
from sisnet.experiment.config.base import Distinct, Population, Settings, Whole
from sisnet.experiment.config.design import DesignSettings
from sisnet.experiment.config.networks import RealNetworkSettings
from sisnet.experiment.datasets.settings import Dataset
from sisnet.experiment.forecasting.settings import ForecastingSettings
from sisnet.experiment.immunity.settings import ImmunitySettings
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
]


class Experiment(Settings):
    seed: Annotated[Whole, Field(ge=0)]
    studies: Distinct[Study]
    population: Population
    design: DesignSettings
    rebuild_models: bool
    datasets: list[Dataset]
    real_networks: RealNetworkSettings
    classification: ClassificationSettings
    forecasting: ForecastingSettings
    atlas: AtlasSettings
    observation: ObservationSettings
    immunity: ImmunitySettings
    stress: StressSettings
    reconstruction: ReconstructionSettings
    rewiring: RewiringSettings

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
