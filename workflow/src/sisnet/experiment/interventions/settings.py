"""Settings of the study of interventions."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sisnet.epidemics.measures import Measure
from sisnet.experiment.config.base import Count, Distinct, Range, Real, Settings

# Those of `stress.kinds`, which the config is read without.
Kind = Literal[
    "small world", "clustered hubs", "households", "communities", "scale-free", "negative binomial"
]


class Intervention(Settings):
    """The keys are the flags of `sisnet what-if`."""

    name: Annotated[str, Field(min_length=1)]
    transmission: Annotated[Real, Field(ge=0, le=10)] = 1.0
    recovery: Annotated[Real, Field(ge=0.1, le=10)] = 1.0
    protect: Annotated[Real, Field(ge=0, le=1)] = 0.0
    who: Literal["random", "best-connected"] = "random"

    @property
    def measure(self) -> Measure:
        return Measure(self.transmission, self.recovery, self.protect, self.who)

    @model_validator(mode="after")
    def _protects_someone(self) -> Self:
        if self.who != "random" and not self.protect:
            raise ValueError("who needs a share to protect")
        return self


class InterventionSettings(Settings):
    fresh_per_kind: Count
    kinds: Distinct[Kind]
    mean_degree: Range[Annotated[Real, Field(ge=6, le=40)]]
    r0: Range[Annotated[Real, Field(ge=1.5, le=20)]]
    measures: Annotated[list[Intervention], Field(min_length=1)]

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        if len({one.name for one in self.measures}) < len(self.measures):
            raise ValueError("measures should each have a name of their own")
        return self
