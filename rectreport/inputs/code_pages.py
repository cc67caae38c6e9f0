"""Telling apart the encodings that came before Unicode."""

import codecs
import re
from collections.abc import Collection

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


def decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode(EXTENSIONS.get(codecs.lookup(encoding).name, encoding))


def is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def is_mostly_utf8(sample: bytes) -> bool:
    """Whole words are judged, since in Korean or Japanese many pairs of bytes pass by chance."""
    runs = HIGH_BYTES.findall(sample)
    valid = sum(map(is_utf8, runs))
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
