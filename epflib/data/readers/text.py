"""Bytes to clean text."""

import codecs
import re

from epflib.errors import EpfError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Polish and Czech letters of cp1250 that cp1252 would show as symbols inside a word.
_CENTRAL_EUROPEAN = re.compile(
    rb"[A-Za-z][\xb9\xb3\x9f\xbf\x9d]+[A-Za-z]|[a-ln-z][\xb3\xb9]|\x9c\xe6|[\x8c\x8f\xa3][a-z]"
)
_SPELLINGS = {"\r\n": "\n", "\r": "\n", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u2013": "-"}
_INVISIBLE = ("\x00", "\ufeff", "\u200b", "\u200e", "\x1a")


def decode(content: bytes) -> str:
    """UTF-8, UTF-16, cp1250 or cp1252, with one kind of line end, space and minus sign."""
    text = content.decode(_encoding(content), errors="replace")
    head = text[:4000]
    if len(re.findall(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", head)) > max(0.02 * len(head), 4):
        raise EpfError("it is binary, not a table. Give CSV, TSV, xlsx, Parquet or XML; save an old xls as xlsx.")
    return tidy(text)


def tidy(text: str) -> str:
    """The text with plain spaces, dashes and line ends, and without invisible characters."""
    for old, new in (*_SPELLINGS.items(), *((character, "") for character in _INVISIBLE)):
        if old in text:
            text = text.replace(old, new)
    return re.sub(r"\x1b\[[\d;]*m", "", text) if "\x1b" in text else text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for zeros, others, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    if content.isascii():
        return "ascii"
    text = content.decode("utf-8", errors="replace")
    faults = text.count("\ufffd")
    # A stray byte among proper UTF-8 letters does not make the file a code page.
    if not faults or len(re.findall(r"[^\x00-\x7f\ufffd]", text[:100_000])) > faults:
        return "utf-8"
    return "cp1250" if _CENTRAL_EUROPEAN.search(content[:100_000]) else "cp1252"
