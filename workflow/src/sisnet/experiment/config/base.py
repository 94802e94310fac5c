"""What all of the config's models share."""

import hashlib
import re
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

Item = TypeVar("Item")


def _no_yes_or_no(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _ascending(ends: list[Any]) -> list[Any]:
    if ends[0] > ends[1]:
        raise ValueError("should be [low, high], with low at most high")
    return ends


def _distinct(items: list[Any]) -> list[Any]:
    if len(set(items)) < len(items):
        raise ValueError("should name each item once")
    return items


def as_range(given: Any) -> Any:
    """One number, LO:HI or [LO, HI] as a list of two."""
    ends = given.split(":") if isinstance(given, str) else given
    ends = ends if isinstance(ends, list) else [ends]
    return ends * 2 if len(ends) == 1 else ends


def existing_file(path: str) -> str:
    if not Path(path).is_file():
        raise ValueError("there is no such file")
    return path


Whole = Annotated[int, BeforeValidator(_no_yes_or_no)]
Real = Annotated[float, BeforeValidator(_no_yes_or_no), Field(allow_inf_nan=False)]
Count = Annotated[Whole, Field(ge=1)]
Positive = Annotated[Real, Field(gt=0)]
Population = Annotated[Whole, Field(ge=50, le=1_000_000)]
# The atlas reaches further down than the published method.
AtlasPopulation = Annotated[Whole, Field(ge=20, le=1_000_000)]
NAME_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}"
# A name that goes into file paths.
Name = Annotated[str, Field(pattern=f"^{NAME_PATTERN}$")]
Range = Annotated[list[Item], Field(min_length=2, max_length=2), AfterValidator(_ascending)]
Shares = Annotated[Range[Annotated[Real, Field(gt=0, le=1)]], BeforeValidator(as_range)]
Distinct = Annotated[list[Item], Field(min_length=1), AfterValidator(_distinct)]


class Settings(BaseModel):
    """A part of the config. The defaults are in config.yaml, and nowhere else."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _no_unknown_keys(cls, given: Any) -> Any:
        unknown = isinstance(given, dict) and [key for key in given if key not in cls.model_fields]
        if unknown:
            raise ValueError(
                f"unknown key {', '.join(map(repr, unknown))}; "
                f"the keys are {', '.join(cls.model_fields)}"
            )
        return given


def safe_name(name: str, identity: str) -> str:
    """For paths and shell commands: the plain part of a user's name, and a digest."""
    plain = re.sub("[^A-Za-z0-9]+", "-", name).strip("-")[:40]
    return f"{plain or 'dataset'}-{hashlib.sha256(identity.encode()).hexdigest()[:6]}"


# One number stays one, as it means "about this".
Duration = Positive | Range[Positive]
Latent = Annotated[Real, Field(ge=0)] | Range[Annotated[Real, Field(ge=0)]]
Immune = Annotated[Range[Annotated[Real, Field(ge=0, lt=1)]], BeforeValidator(as_range)]
