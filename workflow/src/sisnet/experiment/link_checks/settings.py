"""Settings of the checks of `exact`."""

from typing import Annotated

from pydantic import Field

from sisnet.experiment.config.base import Count, Distinct, Range, Settings, Whole


class Sizes(Settings):
    populations: Distinct[Annotated[Whole, Field(ge=20, le=500)]]
    rows: Range[Annotated[Whole, Field(ge=20, le=20_000)]]


class LinkCheckSettings(Sizes):
    training: Count
    test: Count
    independent: Count
