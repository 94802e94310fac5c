"""A user's own count files, to be analysed by the workflow."""

import json
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, computed_field, model_validator

from sisnet.experiment.config.base import (
    AtlasPopulation,
    Duration,
    Immune,
    Latent,
    Positive,
    Range,
    Real,
    Settings,
    Shares,
    as_range,
    existing_file,
    safe_name,
)
from sisnet.readers.counts.options import as_where

Text = Annotated[str, BeforeValidator(str)]
Columns = Annotated[
    Annotated[list[Text], Field(min_length=1)] | Text, Field(union_mode="left_to_right")
]
# These keys are always in a folder's digest. Later ones join where they are given, so that a new
# key moves nobody's results.
_ALWAYS_DIGESTED = 16
FOR_FIT = ("infectious", "latent", "changes", "constant", "reach")


class Dataset(Settings):
    """The keys are the flags of `sisnet classify` and `sisnet forecast`, or of `sisnet fit`."""

    file: Annotated[str, AfterValidator(existing_file)]
    population: AtlasPopulation
    gamma: Annotated[Range[Positive], BeforeValidator(as_range)] | None = None
    name: Text | None = None
    method: Literal["atlas", "kde"] = "atlas"
    pool: bool = False
    mean_degree: (
        Annotated[Range[Annotated[Real, Field(ge=2, le=100)]], BeforeValidator(as_range)] | None
    ) = None
    horizon: Positive | None = None
    time_column: Text | None = None
    count_column: Columns | None = None
    series_column: Text | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    count_unit: Literal["count", "fraction", "percent"] | None = None
    encoding: str | None = None
    sheet: Text | None = None
    tested_column: Text | None = None
    count_kind: Literal["current", "new", "cumulative"] | None = None
    reporting: Shares | None = None
    sensitivity: Shares | None = None
    specificity: Shares | None = None
    outside: Annotated[Range[Annotated[Real, Field(ge=0)]], BeforeValidator(as_range)] | None = None
    target: Literal["recorded", "infected"] | None = None
    where: Annotated[dict[str, list[str]], BeforeValidator(as_where)] | None = None
    week_system: Literal["iso", "mmwr", "none"] | None = None
    onset_column: Text | None = None
    recovery_column: Text | None = None
    networks: Literal["classes", "any"] | None = None
    disease: Literal["sis", "sir"] | None = None
    immune: Immune | None = None
    infectious: Duration | None = None
    latent: Latent | None = None
    changes: list[Annotated[Real | Text, Field(union_mode="left_to_right")]] | None = None
    constant: bool | None = None
    reach: Shares | None = None
    sum_over: Columns | None = None
    drop_last: Annotated[int, Field(ge=0, strict=True)] | None = None

    @model_validator(mode="after")
    def _is_for_one_command(self) -> Self:
        if (self.gamma is None) == (self.infectious is None):
            raise ValueError("give gamma for `classify`, or else infectious for `fit`")
        given = [name for name in FOR_FIT if getattr(self, name) is not None]
        if self.gamma and given:
            raise ValueError(f"{given[0]} is for `fit`; give infectious in place of gamma")
        if self.infectious and (self.networks or self.method == "kde"):
            raise ValueError(
                "networks and method are for `classify`; leave them out, or give gamma"
            )
        if self.infectious and not self.disease:
            raise ValueError("`fit` needs disease, which is sis or sir")
        return self

    @computed_field  # type: ignore[prop-decorator]
    @property
    def title(self) -> str:
        return self.name or Path(self.file).name

    @computed_field  # type: ignore[prop-decorator]
    @property
    def folder(self) -> str:
        """A name that is safe in paths and shell commands, whatever the user's is."""
        items = [(name, getattr(self, name)) for name in type(self).model_fields]
        later = [item for item in items[_ALWAYS_DIGESTED:] if item[1] is not None]
        given = json.dumps([value for _, value in items[:_ALWAYS_DIGESTED]] + later)
        return safe_name(self.name or Path(self.file).stem, given)
