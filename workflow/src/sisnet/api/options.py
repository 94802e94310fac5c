"""What a user can assume in `fit`, `classify` and `forecast`, as it was given."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

from sisnet.runtime.seeds import RngLike

# A number, or the ends of a range.
Span = float | tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Options:
    """`classify` explains them. `fit` gives `infectious`, a duration, in place of `gamma`."""

    population: int
    gamma: Span | None = None
    infectious: Span | None = None
    method: str = "atlas"
    disease: str = "sis"
    networks: str = "classes"
    mean_degree: Span | None = None
    model: str | Path | None = None
    reporting: Span | None = None
    sensitivity: Span | None = None
    specificity: Span | None = None
    outside: Span | None = None
    immune: Span | None = None
    # Those of `fit` alone. It `doubts` what it is told; one that was saved in version 1 did not.
    doubts: bool = False
    latent: Span | None = None
    changes: tuple[float | str, ...] = ()
    constant: bool = False
    reach: Span | None = None
    pool: bool = False
    rng: RngLike = 0
    jobs: int = 1

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> Self:
        """From a function's `locals()`, or a command's arguments."""
        return cls(**{one.name: given[one.name] for one in fields(cls) if one.name in given})
