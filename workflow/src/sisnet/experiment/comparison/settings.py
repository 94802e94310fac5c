"""Settings of the study of `compare`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from sisnet.experiment.config.base import Count, Positive, Real, Settings, Shares, Whole

Spread = Annotated[Real, Field(ge=0, le=2)]


class Herd(Settings):
    """What is simulated. The spreads are standard deviations of the log risk from outside."""

    tau: Annotated[Real, Field(ge=0, le=10)]
    outside: Annotated[Positive, Field(le=10)]
    group_spread: Spread = 0.0
    node_spread: Spread = 0.0
    season_spread: Spread = 0.0
    # Of a random network, which takes the place of the pens.
    mean_degree: Annotated[Real, Field(ge=1, le=100)] | None = None
    sensitivity: Annotated[Real, Field(gt=0.2, le=1)] = 1.0
    missed: Annotated[Real, Field(ge=0, le=0.5)] = 0.0


class Scenario(Herd):
    """Scenarios that differ only in these further keys analyse the same studies."""

    name: Annotated[str, Field(min_length=1)]
    studies: Count
    told_sensitivity: Shares | None = None
    told_equal_risks: bool = False


class Design(Settings):
    pens: Annotated[Whole, Field(ge=2, le=100)]
    pen_size: Annotated[Whole, Field(ge=2, le=20)]
    visits: Annotated[Whole, Field(ge=5, le=100)]
    gamma: Annotated[Positive, Field(le=10)]
    effort: Annotated[Real, Field(ge=0.1, le=100)]


class ComparisonSettings(Design):
    scenarios: Annotated[list[Scenario], Field(min_length=1)]

    @model_validator(mode="after")
    def _scenarios_fit(self) -> Self:
        if len({one.name for one in self.scenarios}) < len(self.scenarios):
            raise ValueError("scenarios should each have a name of their own")
        if any((one.mean_degree or 0) >= self.pens * self.pen_size - 1 for one in self.scenarios):
            raise ValueError("mean_degree should be below the number of animals less 1")
        return self
