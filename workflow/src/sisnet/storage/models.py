"""The stored models behind the two methods: KDE priors and the atlas.

For each class, priors hold kernel centres in (log C or log C/γ, a, p) and their shared covariance,
and an atlas holds the fields of `AtlasClass`. From version 2 an atlas may hold those of `Family`,
with the prefix `family_`. From version 3 it holds the model's error in `errors`, with a row for
each pair in `error_models`. What an earlier version lacks comes from the shipped atlas.
"""

from collections.abc import Callable
from dataclasses import fields
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.counts.atlas.family import Family
from sisnet.counts.atlas.sheets import Atlas, AtlasClass
from sisnet.counts.model_error import ModelError
from sisnet.counts.published.mixture import GaussianMixture
from sisnet.counts.published.priors import KdePriors
from sisnet.networks.classes import CLASSES
from sisnet.runtime.errors import InputError
from sisnet.storage.archives import read_arrays, write_arrays
from sisnet.storage.bundle import RESOURCES

Model = KdePriors | Atlas
_FAMILY = "family_"


def load_model(method: str, path: str | Path | None = None) -> Model:
    """The model of a method, from a file or else the one that ships with sisnet."""
    if method not in READERS:
        raise InputError(f"unknown method {method!r}; the methods are {', '.join(READERS)}")
    shipped = RESOURCES / ("priors.npz" if method == "kde" else "atlas.npz")
    return _load(READERS[method], shipped if path is None else path)


def load_atlas(path: str | Path | None = None) -> Atlas:
    return _load(read_atlas, path or RESOURCES / "atlas.npz")


def load_family(path: str | Path | None = None) -> Family:
    """The continuous family of an atlas; the shipped one where that has none."""
    family = _load(read_family, path) if path else None
    return family or _load(read_family, RESOURCES / "atlas.npz")


def _load(read: Callable[[str | Path], Any], path: str | Path) -> Any:
    try:
        status = Path(path).stat()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    return _read(read, path, (status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=6)
def _read(read: Callable[[str | Path], Any], path: str | Path, version: tuple[int, ...]) -> Any:
    """Kept while the file stays the same, as reading it takes as long as a series does."""
    try:
        return read(path)
    except KeyError as error:
        raise InputError(f"{path}: the file is incomplete: it lacks {error}") from error


def write_priors(path: str | Path, priors: KdePriors) -> None:
    arrays = {
        "classes": list(priors.classes),
        "population": priors.population,
        "per_gamma": priors.per_gamma,
    }
    for index, prior in enumerate(priors.classes.values()):
        arrays |= {f"centres_{index}": prior.centres, f"covariance_{index}": prior.covariance}
    write_arrays(path, "priors", arrays)


def read_priors(path: str | Path) -> KdePriors:
    arrays = read_arrays(path, "priors")
    classes = {
        name: GaussianMixture.equal(arrays[f"centres_{index}"], arrays[f"covariance_{index}"])
        for index, name in enumerate(arrays["classes"].tolist())
    }
    return KdePriors(classes, int(arrays["population"]), bool(arrays["per_gamma"]))


def write_atlas(path: str | Path, atlas: Atlas, family: Family | None = None) -> None:
    arrays: dict[str, Any] = {
        "classes": list(atlas.classes),
        "error_models": list(atlas.errors),
        "errors": np.array(list(atlas.errors.values()), float),
    }
    for index, sheets in enumerate(atlas.classes.values()):
        arrays |= {f"{field}_{index}": values for field, values in sheets._asdict().items()}
    if family:
        arrays |= {_FAMILY + name: values for name, values in vars(family).items()}
    write_arrays(path, "atlas", arrays)


def read_atlas(path: str | Path) -> Atlas:
    arrays = read_arrays(path, "atlas", without=_FAMILY)
    classes = {
        name: AtlasClass(*(arrays[f"{field}_{index}"] for field in AtlasClass._fields))
        for index, name in enumerate(arrays["classes"].tolist())
    }
    if "errors" in arrays:
        models, errors = arrays["error_models"].tolist(), arrays["errors"].tolist()
        return Atlas(
            classes, dict(zip(map(tuple, models), map(ModelError._make, errors), strict=True))
        )
    # Before version 3, an atlas held these two errors of SIS on its classes, and no other.
    own = {name: float(arrays[name]) for name in ("link_variance", "discrepancy")}
    shipped = dict(load_atlas().errors)
    return Atlas(classes, shipped | {("sis", CLASSES): shipped["sis", CLASSES]._replace(**own)})


def read_family(path: str | Path) -> Family | None:
    arrays = read_arrays(path, "atlas", without="curves_")
    if not any(name.startswith(_FAMILY) for name in arrays):
        return None
    return Family(*(arrays[_FAMILY + field.name] for field in fields(Family)))


READERS: dict[str, Callable[[str | Path], Model]] = {"atlas": read_atlas, "kde": read_priors}
