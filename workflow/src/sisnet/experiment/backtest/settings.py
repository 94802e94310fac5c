"""Settings of the backtest: which outbreaks, and what a forecast is told of each."""

import csv
import json
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, computed_field, model_validator

from sisnet.experiment.config.base import (
    AtlasPopulation,
    Duration,
    Immune,
    Latent,
    Settings,
    Shares,
    existing_file,
    safe_name,
)
from sisnet.storage.bundle import RESOURCES

SHIPPED = RESOURCES / "outbreaks"


class Outbreak(Settings):
    """The keys are the flags of `sisnet fit`."""

    name: Annotated[str, BeforeValidator(str)]
    file: Annotated[str, AfterValidator(existing_file)]
    population: AtlasPopulation
    infectious: Duration
    latent: Latent | None = None
    reporting: Shares | None = None
    immune: Immune | None = None
    count_kind: Literal["new", "cumulative"] = "new"
    time_column: str | None = None
    count_column: str | None = None
    citation: str = ""

    @property
    def key(self) -> str:
        """A name that is safe in paths, whatever the user's is."""
        return safe_name(self.name, self.name)

    def as_text(self) -> str:
        """A shipped one by its name alone, so that moving sisnet reruns nothing."""
        is_shipped = self == shipped_outbreaks().get(self.name)
        return self.name if is_shipped else self.model_dump_json()

    @staticmethod
    def from_text(text: str) -> "Outbreak":
        return shipped_outbreaks().get(text) or Outbreak.model_validate(json.loads(text))


@cache
def shipped_outbreaks() -> dict[str, Outbreak]:
    """They are told all that the index holds, but for the day of any control."""
    with (SHIPPED / "index.csv").open(encoding="utf-8") as file:
        return {row["name"]: _from_index(row) for row in csv.DictReader(file)}


def _from_index(row: dict[str, Any]) -> Outbreak:
    told: dict[str, Any] = {name: float(row[f"{name}_days"]) for name in ("latent", "infectious")}
    for name in ("reporting", "immune"):
        told[name] = [float(row[f"{name}_{end}"]) for end in ("lo", "hi")]
    return Outbreak(
        name=row["name"], file=str(SHIPPED / f"{row['name']}.csv"),
        population=int(row["population"]), citation=row["citation"], **told,
    )  # fmt: skip


class BacktestSettings(Settings):
    shipped: Literal["all"] | list[str]
    own: list[Outbreak]

    def outbreaks(self) -> list[Outbreak]:
        known = shipped_outbreaks()
        return [
            known[name] for name in (known if self.shipped == "all" else self.shipped)
        ] + self.own

    @computed_field  # type: ignore[prop-decorator]
    @property
    def cited(self) -> list[str]:
        return list(dict.fromkeys(one.citation for one in self.outbreaks() if one.citation))

    @model_validator(mode="after")
    def _are_known_and_distinct(self) -> Self:
        known = shipped_outbreaks()
        for name in () if self.shipped == "all" else self.shipped:
            if name not in known:
                raise ValueError(
                    f"shipped should be all, or some of {', '.join(known)}; got {name!r}"
                )
        names = [one.name for one in self.outbreaks()]
        if not names or len(set(names)) < len(names):
            raise ValueError("shipped and own should name at least one outbreak, and each once")
        return self
