import re
from pathlib import Path

import numpy as np
import pytest
import scipy.linalg  # noqa: F401
from hypothesis import settings
from threadpoolctl import threadpool_limits

# Seeded, and with no deadline: a first call may compile.
settings.register_profile("sisnet", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("sisnet")
# Each core has its own worker, so numpy's and scipy's threads would only wait for each other.
threadpool_limits(1)


def pytest_collection_modifyitems(items):
    """The workflow's shared run starts first, so that no worker waits for it at the end."""
    items.sort(key=lambda item: item.path.parent.name != "workflow")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def shared_data():
    """Other people's data, kept beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the outside data in ../shared/data is absent")
    return folder


@pytest.fixture
def command(capsys):
    """Run `sisnet` in this process; returns the exit code, standard output and standard error."""
    from sisnet.cli.main import main

    def run(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        # Whether that note comes depends on which tests have run before.
        return code, out, re.sub(r"(?m)^note: compiling .*\n", "", err)

    return run
