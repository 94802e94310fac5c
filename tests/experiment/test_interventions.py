"""The study of what-ifs."""

from typing import get_args

import pandas as pd
import pytest

from sisnet.experiment.interventions.scores import summary
from sisnet.experiment.interventions.settings import Kind
from sisnet.experiment.stress.kinds import KINDS


def test_the_config_names_every_kind_of_network():
    assert get_args(Kind) == tuple(KINDS)


def test_coverage_and_errors_by_hand():
    labels = {"disease": "sis", "measure": "none", "method": "fit", "q05": 10, "q95": 30}
    answers = pd.DataFrame(labels | {"median": 20, "came": [10, 22, 31, 21]})
    (row,) = summary(answers).itertuples()
    assert (row.epidemics, row.cover_90, row.error, row.bias, row.width) == (4, 0.75, 6, -1, 20)
    assert row.standard_error == pytest.approx(20.5**0.5 / 2)
