"""From bytes to text with plain line ends, in whatever encoding the file was saved."""

import codecs
import re

from engine.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "big5"]
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[^\x00-\x7fÀ-ÿŒœ€£¥°²³µºª\xa0‘’“”–—…]")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
HEAD = 1 << 16  # what a file is shows within this many characters


def decode(data: bytes) -> tuple[str, str]:
    """The text, and its code page if that had to be guessed.

    A wrong guess can garble names but no number, since digits are ASCII in every code page.
    """
    text, guess = _characters(data)
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    if _CONTROL.search(text, 0, HEAD):
        raise InputError("This is neither a text file nor a workbook. Save it as CSV, .xlsx or .ods.")
    text = text.replace("\0", "").replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text[:HEAD]:
        text = _FENCE.sub("", text)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text, guess


def _characters(data: bytes) -> tuple[str, str]:
    encoding = _wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"The file starts as {encoding.upper()} but is damaged or cut off.") from None
    sample = b"\n".join(line for line in data[: 16 * HEAD].splitlines() if not line.isascii())[:HEAD]
    if re.search(r"[À-ÿ€]", sample.decode("utf-8", "ignore")) and not _NOT_WESTERN.search(_mixed(sample)):
        return _mixed(data), "cp1252"
    guess = _code_page(sample)
    return data.decode(guess, "replace"), guess


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[:200:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _mixed(data: bytes) -> str:
    """UTF-8 with stray bytes of Windows' Western code page, as after edits in two programs."""
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return data.decode("utf-8", "surrogateescape").translate(strays)


def _code_page(sample: bytes) -> str:
    # Statistics mislead on the few accents of a Western table, so that case is settled first.
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False).best()
    return best.encoding if best else "cp1252"
