import pytest

from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts


@pytest.fixture
def series_in(tmp_path):
    """The series in a table whose rows are parted by |, or in a workbook's bytes."""

    def read(content, on_error=None, reader=read_counts, **options):
        path = tmp_path / "f.csv"
        is_text = isinstance(content, str)
        path.write_bytes(content.replace("|", "\n").encode() if is_text else content)
        return reader(path, population=900, options=CountOptions(**options), on_error=on_error)

    return read
