"""A user's own count files, to be analysed by the workflow."""

import hashlib
import json
import re
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, computed_field

from sisnet.experiment.config.base import (
    AtlasPopulation,
    Positive,
    Range,
    Real,
    Settings,
    Shares,
    as_range,
    existing_file,
)
from sisnet.readers.counts.options import as_where

Text = Annotated[str, BeforeValidator(str)]
# These keys are always in a folder's digest. Later ones join where they are given, so that a new
# key moves nobody's results.
_ALWAYS_DIGESTED = 16


class Dataset(Settings):
    """The keys are the flags of `sisnet classify` and `sisnet forecast`."""

    file: Annotated[str, AfterValidator(existing_file)]
    population: AtlasPopulation
    gamma: Annotated[Range[Positive], BeforeValidator(as_range)]
    name: Text | None = None
    method: Literal["atlas", "kde"] = "atlas"
    pool: bool = False
    mean_degree: (
        Annotated[Range[Annotated[Real, Field(ge=2, le=100)]], BeforeValidator(as_range)] | None
    ) = None
    horizon: Positive | None = None
    time_column: Text | None = None
    count_column: Text | None = None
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
    immune: (
        Annotated[Range[Annotated[Real, Field(ge=0, lt=1)]], BeforeValidator(as_range)] | None
    ) = None

    @computed_field  # type: ignore[prop-decorator]
    @property
    def title(self) -> str:
        return self.name or Path(self.file).name

    @computed_field  # type: ignore[prop-decorator]
    @property
    def folder(self) -> str:
        """A name that is safe in paths and shell commands, whatever the user's is."""
        plain = re.sub("[^A-Za-z0-9]+", "-", self.name or Path(self.file).stem).strip("-")[:40]
        items = [(name, getattr(self, name)) for name in type(self).model_fields]
        later = [item for item in items[_ALWAYS_DIGESTED:] if item[1] is not None]
        given = json.dumps([value for _, value in items[:_ALWAYS_DIGESTED]] + later)
        return f"{plain or 'dataset'}-{hashlib.sha256(given.encode()).hexdigest()[:6]}"
