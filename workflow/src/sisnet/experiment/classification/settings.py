"""Settings of the classification study."""

from typing import Annotated, Literal

from pydantic import Field

from sisnet.experiment.config.base import Count, Distinct, Population, Real, Settings, Whole

# A covariance in three dimensions, less one fold, needs this many points.
FEWEST_TRAINING_SCENARIOS = 5


def batch_size(scenarios: int) -> int:
    """The scenarios in a job, unless the config says. Snakemake is slow to plan many jobs."""
    return 1 if scenarios <= 1000 else 100 if scenarios <= 100_000 else 1000


class ClassificationSettings(Settings):
    scenario_table: str | None
    train_per_class: Annotated[Whole, Field(ge=FEWEST_TRAINING_SCENARIOS, le=100_000)]
    test_per_class: Annotated[Whole, Field(ge=1, le=100_000)]
    scenarios_per_job: Annotated[Whole, Field(ge=1, le=1000)] | None = None
    networks: Count
    outbreaks: Annotated[Whole, Field(ge=2, multiple_of=2)]
    prior_scale: Literal["absolute", "per_gamma"]
    folds: Annotated[Whole, Field(ge=2)]
    datasets: Count
    counts: Annotated[Whole, Field(ge=2, le=10_000)]
    draws: Annotated[Whole, Field(ge=100)]
    algorithm: Literal["continued_fraction", "uniformisation"]
    scaling_populations: Distinct[Population]
    dense_degrees: Distinct[Annotated[Real, Field(ge=3)]]
