"""A fit on disk: an npz file with its settings, counts, answer, draws and weighted posterior.

`description` is a JSON text with the settings, the series, the answer and the model's error. The
arrays are the equally likely `draws_*`, and the posterior's `values_*`, `weights`,
`log_likelihoods`, `heights` and `spreads`. `values_candidate` counts the family's candidates, so a
change to those needs a migration.

Version 2 has `doubts` among its settings. A fit without it is of version 1, and forecasts with the
model of `classify --networks any`, as it did when it was saved. One without `values_imports` has no
infection from outside but what was stated.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime, timedelta
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sisnet.counts.model_error import ModelError
from sisnet.counts.posterior import Posterior
from sisnet.epidemics.periods import Periods
from sisnet.epidemics.series import CountSeries, Source
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError
from sisnet.storage.archives import read_arrays, write_arrays

_COLUMNS = ("weights", "log_likelihoods", "heights", "spreads")
_TIMES, _WHOLE = ("times", "forecast_times", "blank_times"), ("counts", "tested", "forecast_tested")


class StoredFit(NamedTuple):
    settings: dict[str, Any]
    answer: dict[str, Any]
    draws: Mapping[str, Floats]
    # One that was read has no `model`; the settings and the error give it again.
    posterior: Posterior
    error: ModelError


def write_fit(path: str | Path, stored: StoredFit) -> None:
    settings, answer, draws, posterior, error = stored
    text = {
        "settings": settings,
        "answer": answer,
        "series": [asdict(one) for one in posterior.series],
        "model_error": error._asdict(),
        "log_evidence": posterior.log_evidence,
        "effective_size": posterior.effective_size,
    }
    columns = {name: own for name in _COLUMNS if (own := getattr(posterior, name)) is not None}
    columns |= {f"draws_{name}": own for name, own in draws.items()}
    columns |= {f"values_{name}": own for name, own in posterior.values.items()}
    write_arrays(path, "fit", {"description": json.dumps(text, default=_plain), **columns})


def read_fit(path: str | Path) -> StoredFit:
    arrays = read_arrays(path, "fit")

    def named(prefix: str) -> dict[str, Any]:
        return {key.removeprefix(prefix): arrays[key] for key in arrays if key.startswith(prefix)}

    try:
        text, values = json.loads(str(arrays["description"])), named("values_")
        columns = [*values.values(), *(arrays[name] for name in _COLUMNS if name in arrays)]
        if len({own.shape for own in columns}) != 1:
            raise ValueError("its draws differ in number")
        posterior = Posterior(
            None, [*map(_series, text["series"])], values,
            arrays["weights"], arrays["log_likelihoods"], arrays["heights"], text["log_evidence"],
            text["effective_size"], arrays.get("spreads"),
        )  # fmt: skip
        own = ModelError(**text["model_error"])
        return StoredFit(text["settings"], text["answer"], named("draws_"), posterior, own)
    except KeyError as error:
        raise InputError(f"{path}: the fit is incomplete: it lacks {error}") from error
    except (TypeError, ValueError) as error:
        raise InputError(f"{path}: the fit is damaged: {error}") from error


def looks_like_fit(path: Path) -> bool:
    """By its name or by its first entry, so that one that was cut short is still known."""
    if path.suffix.lower() in (".fit", ".npz"):
        return True
    # A pipe can be read only once.
    with suppress(OSError), path.open("rb") if path.is_file() else BytesIO() as file:
        start = file.read(64)
        return start.startswith(b"PK") and b"format.npy" in start
    return False


def _plain(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds()
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else float(value)


def _series(stored: dict[str, Any]) -> CountSeries:
    def record(kind: Any, fields: dict[str, Any] | None) -> Any:
        lists = {name: tuple(own) for name, own in (fields or {}).items() if isinstance(own, list)}
        return fields and kind(**fields | lists)

    own = {name: np.array(stored[name], float) for name in _TIMES}
    own |= {name: np.array(stored[name], np.int64) for name in _WHOLE if stored[name] is not None}
    rest = {
        "origin": stored["origin"] and datetime.fromisoformat(stored["origin"]),
        "source": record(Source, stored["source"]),
        "periods": record(Periods, stored["periods"]),
        "offsets": [(time, timedelta(seconds=shift)) for time, shift in stored["offsets"]],
    }
    return record(CountSeries, stored | own | rest)
