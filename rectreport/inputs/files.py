"""Opening users' files: bytes, text in any common encoding, JSON and zip archives."""

import codecs
import io
import json
import os
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.phrases import closest, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.remedies import advice

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SAMPLE_BYTES = 200_000
ZIP_SIGNATURE = b"PK\x03\x04"

LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "iso8859-2", "mac-roman", "cp850", "cp852")
OTHER_SCRIPTS = (
    *("cp1251", "cp866", "cp1253", "cp1255", "cp1256", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950"),
)
EXTENSIONS = {
    **{"euc_kr": "cp949", "shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030"},
    **{"big5": "cp950", "ascii": "utf-8"},
}
"""What programs really write when they declare each of these."""
HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
WORD = re.compile(rb"[A-Za-z\x80-\xff]+")


def locate(name: str, place: Place, reading: Reading) -> Path:
    """The file that a key names, which is then counted among the project's files."""
    if re.match(r"[A-Za-z][\w+.-]+://", name):
        raise InputError(f"{place}: URLs are not fetched. Download the file and give its path.")
    path = reading.folder / name.replace("\\", "/")
    try:
        if not path.is_file():
            raise InputError(f"{place}: {_why_no_file(path)}")
    except (OSError, ValueError):
        raise InputError(f"{place}: {quoted(name)} is not a usable path.") from None
    reading.files.append(path)
    return path


def relative(path: Path, folder: Path) -> str:
    """The path as a project in the folder would write it."""
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def _why_no_file(path: Path) -> str:
    if path.exists():
        return f"{path} is not an ordinary file. Give the path of a file."
    beside = sorted(p.name for p in path.parent.iterdir()) if path.parent.is_dir() else []
    close = closest(path.name, beside)
    fix = f"Did you mean {quoted(close)}?" if close else "Paths are relative to the project file."
    return f"there is no file {path}. {fix}"


def read_bytes(path: Path, limit: int | None = None) -> bytes:
    limit = limit or limits.FILE_BYTES
    try:
        if not path.is_file():
            raise InputError(_why_no_file(path))
        limits.enforce(path.stat().st_size, limit, "bytes", path, "Keep only what is drawn.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


def decode(
    data: bytes,
    source: object,
    reading: Reading,
    encoding: str | None = None,
    expected: Collection[str] = (),
) -> str:
    """The file's text. Among legacy code pages, the one that spells most `expected` words wins."""
    marked = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or encoding or _wide_encoding(data)
    try:
        return _decoded(data, known or "utf-8").lstrip("\ufeff")
    except LookupError:
        raise InputError(
            f"{source}: {quoted(known)} is not an encoding. Try utf-8, cp1252 or utf-16."
        ) from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if known:
            fix = "Save the file as UTF-8"
            if not marked and encoding:
                page = likeliest(data[:SAMPLE_BYTES], expected)
                fix += advice(", or try {encoding}", encoding=page)
            fault = f"{source}, line {line}: this is not {known} text. "
            raise InputError(fault + fix + ".") from None
    if _is_mostly_utf8(data[:SAMPLE_BYTES]):
        raise InputError(
            f"{source}, line {line}: UTF-8 is mixed with another encoding. Retype this line's "
            "special characters, and save the file as UTF-8."
        )
    page = likeliest(data[:SAMPLE_BYTES], expected)
    # With no words to test the guess on, wrong letters could reach the report unnoticed.
    (reading.notes if expected else reading.warnings).append(
        f"{source}: not UTF-8 (line {line}), so read as {page}. "
        + advice("If letters look wrong, save it as UTF-8 or, for a table or map, set {encoding}.")
    )
    return data.decode(page, errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    head = data[:400]
    if head.count(0) <= len(head) / 4:
        return None
    return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"


def parse_json(text: str, source: object) -> Any:
    if not text.strip():
        raise InputError(f"{source}: the file is empty.")
    _check_json_size(text, source)

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if found.setdefault(key, value) is not value and found[key] != value:
                raise InputError(f"{source}: one object gives {quoted(key)} twice. Remove one.")
        return found

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: not valid JSON: {error.msg} at "
            f"{quoted(text[error.pos : error.pos + 20])}. JSON has no comments or trailing commas."
        ) from None
    except ValueError:
        raise InputError(f"{source}: a number in it has too many digits.") from None


def warn_if_cut_short(document: Any, source: object, reading: Reading) -> None:
    """An ArcGIS server sends only so many features at a time, and says when it has more."""
    places = (document, document.get("properties")) if isinstance(document, dict) else ()
    if any(isinstance(it, dict) and it.get("exceededTransferLimit") is True for it in places):
        reading.warnings.append(
            f"{source}: the server sent only its first features (`exceededTransferLimit`). "
            "Download the whole layer."
        )


def _check_json_size(text: str, source: object) -> None:
    values = text.count(",") + text.count("[") + text.count("{")
    limits.enforce(values, limits.JSON_VALUES, "JSON values", source, "Simplify or filter it.")
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    others = bytes(set(range(256)) - set(b'"[]{}'))
    marks = np.frombuffer(unescaped.translate(None, others), np.uint8)
    marks = marks[~np.logical_xor.accumulate(marks == ord('"')) & (marks != ord('"'))]
    steps = np.where((marks == ord("[")) | (marks == ord("{")), np.int8(1), np.int8(-1))
    depth = steps.cumsum(dtype=np.int32).max(initial=0)
    limits.enforce(depth, limits.JSON_DEPTH, "levels of nesting", source, "Flatten it.")


@contextmanager
def open_zip(data: bytes, source: object) -> Iterator[zipfile.ZipFile]:
    """An archive of bearable size. zipfile reads no more of a member than it declares."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            fix = "Keep only what is drawn."
            limits.enforce(size, limits.UNPACKED_BYTES, "unpacked bytes", source, fix)
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{source}: cannot be unpacked ({error}). Save it again.") from None


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode(EXTENSIONS.get(codecs.lookup(encoding).name, encoding))


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _is_mostly_utf8(sample: bytes) -> bool:
    """Whole words are judged, since in Korean or Japanese many pairs of bytes pass by chance."""
    runs = HIGH_BYTES.findall(sample)
    valid = sum(map(_is_utf8, runs))
    return 2 * valid > len(runs) or (2 * valid == len(runs) > 0 and not is_other_script(sample))


def is_other_script(sample: bytes) -> bool:
    """Whether whole words lie beyond ASCII, as in Greek or Korean, rather than a few accents."""
    words = [word for word in WORD.findall(sample) if not word.isascii()]
    high = sum(len(run) for word in words for run in HIGH_BYTES.findall(word))
    return high > 0.6 * sum(map(len, words)) and high > 2 * len(words)


def likeliest(sample: bytes, expected: Collection[str] = ()) -> str:
    """The page that spells most `expected` words, or else the one whose text is most plausible."""
    telling = [word.casefold() for word in expected if not word.isascii()][:500]

    def fit(page: str) -> tuple[int, bool]:
        text = sample.decode(page, errors="replace").casefold()
        return sum(word in text for word in telling), "\ufffd" not in text[:-1]

    return max((*_by_language(sample), *LATIN, *OTHER_SCRIPTS), key=fit)


def _by_language(sample: bytes) -> list[str]:
    if not is_other_script(sample):  # among Latin pages, so few letters are no evidence
        return []
    from charset_normalizer import from_bytes

    lines = sample.splitlines()
    telling = b"\n".join(line for line in lines[:1000] if not line.isascii())
    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", telling))
    found = from_bytes(words, cp_isolation=list(OTHER_SCRIPTS), preemptive_behaviour=False)
    return [match.encoding for match in found]
