"""Detects the encoding of a text file, and decodes it."""

import codecs
import re
from itertools import islice

from fmea_graph.model.messages import Message, Remedy
from fmea_graph.reading import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What spreadsheet programs write for our ten languages, the likeliest first.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "gb18030", "cp932", "cp950"),
    *("mac_roman", "cp850", "iso8859_2", "cp866", "koi8_r", "euc_jp"),
)
_BINARY = "this is neither text nor a workbook"
# The first bytes of punctuation and of the characters in daily use.
_EVERYDAY = {"gb18030": (0xA1, 0xD7), "cp932": (0x81, 0x98), "cp950": (0xA1, 0xC6)}
_SAMPLE = 40_000
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
_SIGNS = "°±µ²³×÷€£§©®™–—‘’‚“”„«»…•·½¼¾Øøºª¿¡\xa0"
_WESTERN = ("äöüß", "àâçéèêëîïôùûüœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű")


def decode(file: str, data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note where its encoding had to be guessed."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _wide(data) or ("utf-8" if _mostly_utf8(data) else None)
    if not known and b"\x00" in data.rstrip(b"\x00"):
        raise limits.unreadable(file, _BINARY)
    name = known or _code_page(file, data)
    try:
        text = data.decode(name)
    except LookupError as error:
        cause = Message(f"'{name}' is not an encoding", Remedy.NAME_ENCODING)
        raise limits.unreadable(file, cause) from error
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = Message(f"this is not {name} text", Remedy.NAME_ENCODING)
        raise limits.unreadable(file, cause, cell=f"line {line}") from error
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if "\x00" in text:
        raise limits.unreadable(file, _BINARY)
    return text, () if known else (Message(f"Read as {name}.", Remedy.CHECK_ENCODING),)


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark has a zero beside every separator and digit."""
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) * 20 < min(len(data), 4000) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _mostly_utf8(data: bytes) -> bool:
    """A UTF-8 file with a few foreign bytes is to be refused, not read in a code page."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    return not broken or len(text) - len(text.encode("ascii", "ignore")) >= 3 * broken


def _code_page(file: str, data: bytes) -> str:
    """The code page that gives the most FMEA terms, and then the most words that could be words."""
    from fmea_graph.reading.vocabulary import vocabulary

    lines = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, 300))
    scores = {}
    for name in _CODE_PAGES:
        try:
            words = set(_FOREIGN_WORD.findall(sample.decode(name)[:_SAMPLE]))
        except UnicodeError:
            continue
        scores[name] = (
            vocabulary().count_terms(words),
            max(_plausible(words), _everyday(words, name)),
        )
    best = max(scores, key=scores.__getitem__)
    if scores[best][0] >= 2 or scores[best][1] >= 0.8:
        return best
    best = max(scores, key=lambda name: scores[name][1])
    return best if scores[best][1] >= 0.8 else _detected(file, data)


def _plausible(words: set[str]) -> float:
    """The share of the words that fit one alphabet; accented letters seldom make a whole word."""
    unsigned = [
        re.sub(f"(?<![a-z])[{_SIGNS}]|[{_SIGNS}](?![a-z])|[’–—\xa0]", " ", w) for w in words
    ]
    parts = [part for word in unsigned for part in word.split() or ["x"]]
    cased = [part.lower() for part in parts if part[1:].islower() or part.isupper() or not part[1:]]
    patterns = [f"(?=.*[a-z]|.$)[a-z{letters}]+" for letters in (*_WESTERN, *_CENTRAL)]
    patterns += [f"(?=.*[a-z]|.$)[a-z{''.join(_WESTERN)}]+", "[а-яё]+|[a-z]+"]
    fits = (sum(1 for part in cased if re.fullmatch(pattern, part)) for pattern in patterns)
    return max(fits) / max(len(parts), 1)


def _everyday(words: set[str], name: str) -> float:
    """The share of the characters that are common Chinese or Japanese ones, in runs."""
    if name not in _EVERYDAY:
        return 0
    low, high = _EVERYDAY[name]
    runs = [re.sub("[A-Za-z]", "", word) for word in words]
    common = sum(
        len(code := character.encode(name, "replace")) == 2
        and low <= code[0] <= high
        and (name != "gb18030" or code[1] > 0xA0)
        for run in runs
        if len(run) > 1
        for character in run
    )
    return 0.95 * common / max(sum(map(len, runs)), 1)


def _detected(file: str, data: bytes) -> str:
    from charset_normalizer import from_bytes

    found = from_bytes(data, cp_isolation=list(_CODE_PAGES)).best()
    if found is None:
        cause = Message("its encoding cannot be detected", Remedy.NAME_ENCODING)
        raise limits.unreadable(file, cause)
    return found.encoding
