from dataclasses import fields

import pytest
import yaml

from sisnet.experiment.config.schema import Experiment
from sisnet.experiment.config.written import load_as_written, with_text_restored
from sisnet.experiment.datasets.settings import Dataset
from sisnet.experiment.datasets.tables import classification_table
from sisnet.readers.counts.options import CountOptions


@pytest.mark.parametrize("text", ["2023_01", "007", "1e3", "no", "2023-01-05", "1.10", "12:30"])
def test_text_stays_as_it_is_written(tmp_path, text):
    path = tmp_path / "config.yaml"
    path.write_text(
        f"seed: 1_0\nreal_networks: {{folder: {text}, download: no}}\ndatasets:\n"
        f"- &first {{name: {text}, pool: no, sheet: null, where: {{{text}: [{text}]}}}}\n"
        f"- {{<<: *first, where: {{area: {text}}}}}\n"
    )
    first = {"name": text, "pool": False, "sheet": None, "where": {text: [text]}}
    expected = {
        "seed": 10,
        "real_networks": {"folder": text, "download": False},
        "datasets": [first, first | {"where": {"area": text}}],
    }
    assert load_as_written(path.read_bytes(), Experiment) == expected
    overridden = yaml.safe_load(path.read_text()) | {"seed": 3}
    assert with_text_restored(overridden, path, Experiment) == expected | {"seed": 3}


def test_a_dataset_has_every_flag_for_reading():
    assert {field.name for field in fields(CountOptions)} <= set(Dataset.model_fields)
    dataset = Dataset(file=__file__, population=99, gamma=1, where=["a=1", "a=2", "b=x=y"])
    assert dataset.where == {"a": ["1", "2"], "b": ["x=y"]}
    summed = Dataset(file=__file__, population=99, gamma=1, count_column=["a", 3], sum_over="sex")
    assert (summed.count_column, summed.sum_over) == (["a", "3"], "sex")


def test_the_table_names_what_was_left_out():
    result = {"series": "a", "probabilities": {}, "parameters": {}, "warnings": []}
    result |= {"fit": {"p_value": 0.5, "ok": True}, "observation": ""}
    result |= {"contacts": None, "mostly_prior": []}
    table = classification_table([result, result], ["read f"], [ValueError("series 'b': bad")])
    assert table[["read", "left_out"]].to_numpy().tolist() == [
        ["read f", "series 'b': bad"],
        ["", ""],
    ]
