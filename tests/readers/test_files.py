import gzip
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sisnet.readers import limits
from sisnet.readers.counts.read import read_counts
from sisnet.readers.files import read_bytes, to_utf8
from sisnet.readers.networks.read import read_network
from sisnet.readers.states.read import read_states
from sisnet.runtime.errors import InputError

READERS = [lambda path: read_counts(path, population=100), read_states, read_network]


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "No such file"),
        (b" \n", "empty"),
        (gzip.compress(b"0,1\n" * 99, mtime=0)[:-9], "cut short"),
        (b"PK\x03\x04 no archive", "workbook"),
        (bytes(range(1, 256)), "neither text"),
    ],
)
def test_files_that_cannot_be_read(tmp_path, reader, content, message):
    if content:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=message):
        reader(tmp_path / "file")


def zipped(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_every_reader_takes_the_one_data_file_in_a_zip(tmp_path):
    beside = {"set/": "", "set/README.html": "<html>", "__MACOSX/set/._a": "x", ".DS_Store": "x"}
    counts = zipped(tmp_path / "ward.csv.zip", beside | {"set/a": "time,infected\n0,3\n1,9\n"})
    (series,) = read_counts(counts, population=100)
    assert (series.name, series.counts.tolist()) == ("ward", [3, 9])
    book = openpyxl.Workbook()
    for row in (["a", "b"], [0, 1], [1, 1]):
        book.active.append(row)
    book.save(content := io.BytesIO())
    assert read_states(zipped(tmp_path / "s", {"s.xlsx": content.getvalue()})).labels == ("a", "b")
    several = zipped(tmp_path / "n.zip", {"d/a.gz": gzip.compress(b"x y"), "b.json": "[1, 2]"})
    assert read_network(several / "a.gz").labels == read_network(several / "d/a.gz").labels
    for path in (several, several / "c"):
        with pytest.raises(InputError, match=r"holds 'd/a.gz', 'b.json'; name one"):
            read_network(path)
    with pytest.raises(InputError, match=r"\.json files are not read"):
        read_network(zipped(tmp_path / "j.zip", {"b.json": "[1, 2]"}))


def test_a_zip_is_limited_whatever_size_it_claims(tmp_path):
    members = {"a": b"0,1\n" * (limits.MB // 2)}
    with pytest.raises(InputError, match="too large once unpacked"):
        read_bytes(path := zipped(tmp_path / "a.zip", members), limits.MB)
    claimed = path.read_bytes().replace((2 * limits.MB).to_bytes(4, "little"), b"\x08\0\0\0")
    path.write_bytes(claimed)
    with pytest.raises(InputError, match="damaged"):
        read_bytes(path, limits.MB)
    with pytest.raises(InputError, match="unpack it first"):
        read_bytes(zipped(path, {"a": "0,1"}, zipfile.ZIP_BZIP2), limits.MB)


def test_sizes_are_limited_before_and_after_unpacking(tmp_path):
    content = b"0,1\n" * (limits.MB // 2)
    (tmp_path / "plain").write_bytes(content)
    (tmp_path / "packed").write_bytes(gzip.compress(content))
    assert read_bytes(tmp_path / "packed", len(content)) == content
    with pytest.raises(InputError, match="too large; the limit is 1 MB"):
        read_bytes(tmp_path / "plain", limits.MB)
    with pytest.raises(InputError, match="too large once unpacked"):
        read_bytes(tmp_path / "packed", limits.MB)


@pytest.mark.parametrize(
    ("reader", "row", "rows"),
    [
        (READERS[0], "0,1\n", limits.COUNT_ROWS + 2),
        (read_states, "0,1\n", limits.STATE_ROWS + 2),
        (read_states, "0," * (limits.STATE_NODES + 2) + "1\n", 2),
    ],
    ids=["count rows", "state rows", "state nodes"],
)
def test_rows_and_nodes_are_limited(tmp_path, reader, row, rows):
    (tmp_path / "file").write_text(row * rows)
    with pytest.raises(InputError, match="too many"):
        reader(tmp_path / "file")


def test_workbooks_are_limited_before_they_are_loaded(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["Z1000000"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="too many cells"):
        read_states(tmp_path / "far.xlsx")
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2 * limits.MB)
    (tmp_path / "packed.xlsx").write_bytes(packed.getvalue())
    monkeypatch.setattr("sisnet.readers.tables.workbooks.WORKBOOK_BYTES", limits.MB)
    with pytest.raises(InputError, match="once unpacked"):
        read_states(tmp_path / "packed.xlsx")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Zoë à Besançon, 5 €", "cp1252"),
        ("Отделение интенсивной терапии", "cp1251"),
        ("集中治療室の感染者数について", "cp932"),
    ],
)
def test_code_pages_are_guessed_with_a_warning(text, encoding):
    content, warning = to_utf8(f"{text}\r\n".encode(encoding), "file", None)
    assert content.decode() == f"{text}\n"
    assert "--encoding" in warning


@pytest.mark.parametrize("encoding", ["ascii", "unheard-of", "hex"])
def test_a_wrong_encoding_is_refused(encoding):
    with pytest.raises(InputError, match="--encoding"):
        to_utf8("é".encode(), "file", encoding)


CELLS = st.sampled_from([
    "", "0", "1", "0", "1", "2", "3", "-1", "0.5", "1,200", "1.200", "1e400", "NA", "a", "#", "%",
    '"', "time", "date", "infected", "series", "source", "target", "2024-03-01", "03/04/24", "²",
    "day 1", "Total", "{", "5%", "12:00", " ",
])  # fmt: skip


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("reader", READERS)
@settings(max_examples=150)
@given(rows=st.lists(st.lists(CELLS, max_size=4), max_size=6), delimiter=st.sampled_from(",;\t "))
def test_any_table_is_read_or_refused_by_name(tmp_path_factory, reader, rows, delimiter):
    path = tmp_path_factory.getbasetemp() / "jumble.csv"
    path.write_text("\n".join(map(delimiter.join, rows)), encoding="utf-8")
    try:
        assert reader(path)
    except InputError as error:
        assert "jumble.csv" in str(error)
