"""Which code page a file is in, where it is not Unicode and so does not say."""

import re

_NOT_WESTERN = re.compile(
    # A letter in UTF-8, or the long runs of another script.
    rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80|([\xa1-\xff])(?!\1)[\xa1-\xff]{3}"
    # Outside a comment: a whole cell or name that is a short word of another script (not of
    # fractions and degrees), or an accented letter of MS-DOS, which reads as a sign inside a word.
    rb"|^[^#\n]*?(?:(?<![^,;\t\"\n])(?!.?[\xb0\xbc-\xbe])([\xa1-\xff])(?!\2)[\xa1-\xff]{1,2}"
    rb"(?![^,;\t\"\r\n])|[A-Za-z][\x82\x84\x86-\x89][a-z])",
    re.MULTILINE,
)
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_LAST_COMMON = b"\x98\x72"  # of Shift-JIS: the signs, the kana and the common kanji end here


def not_western_at(data: bytes) -> int | None:
    """The first line with something that Windows-1252 text does not hold."""
    odd = _NOT_WESTERN.search(data)
    return data.count(b"\n", 0, odd.start()) + 1 if odd else None


def is_japanese(data: bytes) -> bool:
    """Whether this is Shift-JIS, and most of what is not ASCII makes common Japanese words.

    Western text can be valid Shift-JIS too, but then gives stray kanji among Latin letters.

    >>> is_japanese("ポンプ".encode("cp932")), is_japanese("Siège A–B".encode("cp1252"))
    (True, False)
    """
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return False
    japanese = total = 0
    for run in _BEYOND_ASCII.finditer(text):
        codes = [letter.encode("cp932") for letter in run[0]]
        beside = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
        if len(codes) == 1:
            stray = codes[0][-1] < 0x80 or any(map(str.isalnum, beside))
        else:
            stray = len(codes) == 2 and any(map(str.islower, beside))
        if not stray:
            japanese += sum(len(code) == 2 and code <= _LAST_COMMON for code in codes)
        total += len(codes)
    return 2 * japanese > total
