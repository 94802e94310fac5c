"""A user's file as bytes, and as UTF-8 whatever it was saved in."""

import codecs
import gzip
import io
import re
import sys
import unicodedata
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from sisnet.readers.limits import MB, check_size
from sisnet.runtime.errors import InputError

_GZIP, _ZIP = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
# A workbook is a zip file too, and is left whole.
_WORKBOOK_PART = re.compile(r"\[Content_Types\]\.xml|mimetype|xl/.*")
_NO_DATA = re.compile(
    r"(^|/)(\.[^/.]|__MACOSX/|(read_?me|licen[cs]e|citation|thumbs\.db)[^/]*$)|/$", re.IGNORECASE
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "gb18030", "cp932", "cp949", "big5"]
_SAMPLE_BYTES = 200_000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# A terminal's colours, and marks without a width.
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\xad\u200b\u200e\u200f\u2060\ufeff]")


def source_name(path: str | Path) -> str:
    """How messages name a file."""
    return "standard input" if str(path) == "-" else str(path)


def plain_path(path: str | Path) -> Path:
    """The path without a final .gz or .zip."""
    given = Path(path)
    return given.with_suffix("") if given.suffix.lower() in (".gz", ".zip") else given


def read_bytes(path: str | Path, limit: int) -> bytes:
    """A file's content, unpacked where it is gzip or zip; "-" is standard input."""
    return read_file(path, limit)[0]


def read_file(path: str | Path, limit: int) -> tuple[bytes, Path]:
    """The content and its own name. The path data.zip/a.csv picks one file of several in a zip."""
    source, name = source_name(path), Path(path)
    try:
        stored = next(filter(Path.is_file, name.parents), name)
        wanted = None if stored == name else name.relative_to(stored).as_posix()
        if str(path) == "-":
            content = _read_at_most(sys.stdin.buffer, source, limit)
        else:
            check_size(source, stored.stat().st_size, limit)
            with stored.open("rb") as file:
                content = _read_at_most(file, source, limit)
    except OSError as error:
        raise InputError(f"{source}: cannot read it: {error.strerror}") from error
    if content.startswith(_ZIP):
        content, name = _unzip(content, source, wanted, limit) or (content, name)
    elif wanted:
        raise InputError(f"{source}: cannot read it: {stored} is neither a folder nor a zip file")
    if content.startswith(_GZIP):
        content = _unpack(content, source, limit)
    if not content or content.isspace():
        raise InputError(f"{source}: the file is empty")
    return content, plain_path(name)


def _read_at_most(file: IO[bytes], source: str, limit: int) -> bytes:
    content = io.BytesIO()
    while block := file.read(MB):
        check_size(source, content.tell() + len(block), limit)
        content.write(block)
    return content.getvalue()


def _unpack(packed: bytes, source: str, limit: int) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as file:
            # Measured first, so that a refusal costs no memory.
            while file.read(MB):
                check_size(source, file.tell(), limit, " once unpacked")
            size = file.tell()
            file.seek(0)
            return file.read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{source}: the gzip file is damaged or cut short ({error})") from error


def _unzip(packed: bytes, source: str, wanted: str | None, limit: int) -> tuple[bytes, Path] | None:
    try:
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            names = archive.namelist()
            if wanted is None and any(map(_WORKBOOK_PART.fullmatch, names)):
                return None
            member = archive.getinfo(_member(names, source, wanted))
            # Python unpacks the other methods without a bound.
            is_usual = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
            if member.flag_bits & 1 or not is_usual:
                cause = "has a password" if is_usual else "is packed by a method that is not read"
                raise InputError(f"{source}: the zip file {cause}; unpack it first")
            check_size(source, member.file_size, limit, " once unpacked")
            with archive.open(member) as file:
                return _read_at_most(file, source, limit), Path(member.filename)
    except InputError:
        raise
    except (zipfile.BadZipFile, EOFError, ValueError, NotImplementedError, zlib.error) as error:
        raise InputError(
            f"{source}: the zip file or workbook is damaged or cut short ({error})"
        ) from error


def _member(names: list[str], source: str, wanted: str | None) -> str:
    data = [name for name in names if not _NO_DATA.search(name)]
    if wanted in names:
        return wanted
    found = [name for name in data if wanted in (None, PurePosixPath(name).name)]
    if len(found) == 1:
        return found[0]
    if not data:
        raise InputError(f"{source}: the zip file holds no data")
    listed = ", ".join(map(repr, data[:12])) + (", …" if len(data) > 12 else "")
    raise InputError(f"{source}: the zip file holds {listed}; name one, as in FILE.zip/NAME")


def to_utf8(content: bytes, source: str, encoding: str | None) -> tuple[bytes, str | None]:
    """Text as UTF-8 with \\n line ends and no mark, and a warning if its encoding was guessed."""
    encoding = encoding or _marked_encoding(content)
    warning = None
    if encoding:
        content = _recode(content, source, encoding)
    elif _is_binary(content[:_SAMPLE_BYTES]):
        raise InputError(f"{source}: this is neither text nor another format that sisnet reads")
    elif not content.isascii():
        content, guess = _guess(content)
        if guess:
            warning = (
                f"{source} is not UTF-8 and was read as {guess}; "
                "if names look wrong, give --encoding"
            )
    # Marks also turn up inside files that were joined, and NULs pad fixed-width exports.
    content = content.replace(codecs.BOM_UTF8, b"").replace(b"\0", b"").removesuffix(b"\x1a")
    return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), warning


def clean_name(text: str) -> str:
    """A name as the user would type it: trimmed, accents composed, and nothing invisible."""
    if not text.isprintable():
        text = re.sub(r"[^\S\0-\x7f]", " ", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", text.strip())


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a NUL beside each digit and separator.
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_binary(head: bytes) -> bool:
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", head))
    return controls > len(head) / 200 or not head.strip(b"\0")


def _recode(content: bytes, source: str, encoding: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except LookupError as error:
        raise InputError(f"--encoding: {encoding!r} is not a known text encoding") from error
    except UnicodeError as error:
        place = getattr(error, "start", 0) + 1
        raise InputError(
            f"{source}: byte {place} is not valid {encoding}; give the right --encoding"
        ) from error


def _guess(content: bytes) -> tuple[bytes, str | None]:
    """UTF-8 content, and the encoding that was assumed where it was not UTF-8 already."""
    text = content.decode("utf-8", "surrogateescape")
    first = _STRAY_BYTE.search(text)
    if not first:
        return content, None
    start = text.rfind("\n", 0, first.start()) + 1
    sample = text[max(0, start - 2000) : first.start() + _SAMPLE_BYTES]
    stray = len(_STRAY_BYTE.findall(sample))
    valid = len(re.findall("[^\0-\x7f]", sample)) - stray
    if valid >= stray:
        mended = _STRAY_BYTE.sub(lambda byte: _raw(byte[0]).decode("cp1252", "replace"), text)
        return mended.encode(), "UTF-8 with stray cp1252 letters"
    encoding = _code_page(_raw(sample))
    return content.decode(encoding, "replace").encode(), encoding


def _raw(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _code_page(sample: bytes) -> str:
    # Accents in Latin script stand alone or in pairs. Detectors often misjudge so few of them.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if 2 * sum(len(run) for run in runs if len(run) > 2) < sum(map(len, runs)):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
