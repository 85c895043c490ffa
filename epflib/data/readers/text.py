"""Bytes to clean text."""

import codecs
import re

from epflib.data import words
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
# Other code pages spell their letters with the same bytes as cp1252 does its own, so only the language tells.
_LANGUAGES = {
    "cp1254": words.Words("tarih, saat, fiyat*, tahmin*"),
    "cp1257": words.Words("kaina, valanda, laikas, kellaaeg, hind, datums, stunda, laiks"),
    "cp1250": words.Words("godzina, godz, hodina, cena, cijena"),
}
# Japanese, Chinese, Korean, Cyrillic and Greek.
_OTHER_SCRIPTS = ("cp932", "euc_jp", "gb18030", "cp949", "big5", "cp1251", "koi8_r", "cp866", "cp1253")
_KNOWN_HEADINGS = (
    words.PRICE | words.LOAD | words.FORECAST | words.Words("*時刻*, *年月日*, *日期*, *时间*, дата, час, ώρα")
)
_SPELLINGS = {"\r\n": "\n", "\r": "\n", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u2013": "-"}
_INVISIBLE = ("\x00", "\ufeff", "\u200b", "\u200e", "\x1a")


def decode(content: bytes) -> str:
    """Text in any usual encoding, with one kind of line end, space and minus sign."""
    text = content.decode(_encoding(content), errors="replace")
    head = text[:4000]
    if len(re.findall(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", head)) > max(0.02 * len(head), 4):
        raise EpfError("it is binary, not a table. Give CSV, TSV, a workbook, Parquet, JSON or XML.")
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
    return _code_page(content[:100_000])


def _code_page(head: bytes) -> str:
    """Accents stand singly among Latin letters. For another script, the one in which a heading is a known word."""
    sample = b"\n".join(list(dict.fromkeys(line for line in head.splitlines()[:-1] if not line.isascii()))[:20])
    for name, vocabulary in _LANGUAGES.items():
        if vocabulary.occur_in(head[:500].decode("ascii", errors="replace")):
            return name
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if max(map(len, runs), default=0) < 3 and not re.search(rb"(?:[\x81-\x9f][\x40-\xfc]){2}", sample):
        return "cp1250" if _CENTRAL_EUROPEAN.search(head) else "cp1252"
    readable = [name for name in _OTHER_SCRIPTS if "\ufffd" not in sample.decode(name, errors="replace")]
    for name in readable:
        if _KNOWN_HEADINGS.occur_in(re.sub(r"[\x00-\x7f]+", " ", sample.decode(name))):
            return name
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=["cp1252", "cp1250", *readable]).best()
    return guess.encoding if guess else "cp1252"
