"""Settings of the stress tests."""

from typing import Annotated

from pydantic import AfterValidator, Field

from sisnet.experiment.config.base import Count, Positive, Range, Real, Settings
from sisnet.experiment.config.networks import SOURCES
from sisnet.experiment.observation.settings import Recording


def _known(name: str) -> str:
    if name not in SOURCES:
        raise ValueError(f"should be one of {', '.join(SOURCES)}")
    return name


class AnyNetworkSettings(Settings):
    fresh_per_kind: Count
    mean_degree: Range[Annotated[Real, Field(ge=4, le=40)]]
    r0: Range[Annotated[Positive, Field(gt=1)]]
    real: list[Annotated[str, AfterValidator(_known)]]
    recordings: Annotated[list[Recording], Field(min_length=1)]


class StressSettings(Settings):
    epidemics: Count
    any_network: AnyNetworkSettings | None = None
