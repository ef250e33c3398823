"""Reads C files as people save them. This is the one place that decodes them."""
from __future__ import annotations

import codecs
import re
from pathlib import Path

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
GUESSED_ENCODINGS = ("GBK", "Windows-1252")
LITERAL = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
COMMENT_OR_LITERAL = re.compile(rf"(//(?:\\\n|[^\n])*|/\*.*?\*/)|{LITERAL}", re.S)


def decodes_as(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def looks_like_gbk(data: bytes) -> bool:
    """Western text can be valid GBK too, but its accented letters stand among plain ones."""
    if not decodes_as(data, "GBK"):
        return False
    # Each two-byte character, with a letter before it, or a letter or an escape as its second half.
    pairs = re.findall(rb"([A-Za-z])?[\x81-\xfe](?:([A-Za-z]|\\(?=[a-z]))|.)", data)
    return 2 * sum(any(pair) for pair in pairs) <= len(pairs)


def encoding_of(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if 8 * max(even, odd) > len(data):
        return "utf-16-be" if even > odd else "utf-16-le"
    if decodes_as(data, "utf-8"):
        return "utf-8"
    return "GBK" if looks_like_gbk(data) else "Windows-1252"


def decode(data: bytes) -> str:
    """Lines end in \\n, and keep their numbers."""
    text = data.decode(encoding_of(data), errors="replace").replace("\ufeff", "")
    text = re.sub("\r*\n|\r", "\n", text).rstrip("\x1a\0")  # DOS ended a file with Ctrl-Z
    # Code copied from slides and web pages is often indented with spaces that gcc refuses.
    return re.sub(f"{COMMENT_OR_LITERAL.pattern}|[\u00a0\u3000]",
                  lambda found: found[0] if len(found[0]) > 1 else " ", text, flags=re.S)


def read_source(path: str | Path) -> str:
    return decode(Path(path).read_bytes())


def without_comments(text: str) -> str:
    """Keeps the lines where they were."""
    return COMMENT_OR_LITERAL.sub(
        lambda found: " " + "\n" * found[1].count("\n") if found[1] else found[0], text)
