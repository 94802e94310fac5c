"""Settings of the study of SIR outbreaks."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from sisnet.experiment.atlas.settings import Sample
from sisnet.experiment.config.base import Positive, Range, Settings, Whole

# The file, its column of counts, the population, and what else the analysis is told. The two ranges
# of γ are our assumptions. The sources are BMJ 1978, Raggett 1982, Pfeilsticker 1863 with Oesterle
# 1992, and Nishiura 2020, who dates 199 of the 634 cases.
REAL_SERIES: dict[str, tuple[str, str, int, dict[str, tuple[float, float]]]] = {
    "Boarding school": ("influenza_england_1978_school.csv", "in_bed", 763, {"gamma": (0.3, 0.7)}),
    "Eyam": ("plague_eyam_1666.csv", "infected", 261, {"gamma": (3.2, 3.2)}),
    "Hagelloch": ("measles_hagelloch_1861.csv", "new_cases", 188, {"gamma": (1 / 7.9, 1 / 7.9)}),
    "Diamond Princess": (
        "covid_diamond_princess_2020.csv", "new_cases", 3711,
        {"gamma": (0.1, 0.3), "reporting": (199 / 634, 199 / 634)},
    ),
}  # fmt: skip


class ImmunitySettings(Settings):
    fresh_per_class: Annotated[Whole, Field(ge=2)]
    other_populations: list[Sample]
    r0: Range[Annotated[Positive, Field(ge=1.2)]]
    initial: Range[Annotated[Whole, Field(ge=1, le=20)]]
    real_series: str | None

    def real_files(self) -> dict[str, str]:
        """Those of `REAL_SERIES` that the folder holds."""
        if self.real_series is None:
            return {}
        paths = {
            name: Path(self.real_series).expanduser() / own[0] for name, own in REAL_SERIES.items()
        }
        return {name: str(path) for name, path in paths.items() if path.is_file()}

    @model_validator(mode="after")
    def _names_each_once(self) -> Self:
        if len({one.population for one in self.other_populations}) < len(self.other_populations):
            raise ValueError("other_populations should name each item once")
        return self
