"""From a text file's bytes to its characters."""

import codecs
import re

from optimizer.files.raw import Findings, quoted, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Statistical detectors fail on a table with a few accented names, so Latin code pages are tried by spelling:
# the right one gives words that each fit one language's alphabet.
_ALPHABETS = {
    "cp1252": (
        "äöüßé",
        "àâçéèêëîïôùûüœ",
        "áéíóúñüºª",
        "áàâãçéêíóôõúºª",
        "àèéìòù",
        "åäöé",
        "æøåé",
        "áðéíóúýþæö",
        "äöšž",
    ),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß"),
    "cp1254": ("çğıöşüâîû\u0307",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950", "mac_roman"]
_FOREIGN_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f][A-Za-z\x80-\U0010ffff]*+")
_PUNCTUATION = re.compile(r"[\xa0–—‘’“”„«»…•·×°®™©€´]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SAMPLE = 200_000


def decoded(file: str, content: bytes, found: Findings) -> str:
    wide = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    if wide:
        return _strictly(file, content, wide)
    text = content.decode("utf-8-sig", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    if found.hints.encoding:
        return _strictly(file, content, found.hints.encoding)
    strays = len(_STRAY_BYTE.findall(text))
    if content.startswith(codecs.BOM_UTF8) or len(re.findall(r"[^\x00-\x7f]", text)) >= 2 * strays:
        name = "UTF-8 with some cp1252"
        text = _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    else:
        name = _code_page(file, content)
        text = _strictly(file, content, name)
    example = "".join(f", which gives {quoted(word)}" for word in _FOREIGN_WORD.findall(text)[:1])
    found.notes.append(f"I read {file} as {name}{example}. If that is wrong, save it as UTF-8 or use --encoding.")
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(file: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise refusal(file, f"{quoted(encoding)} is not an encoding. Use one such as cp1252.") from None
    except UnicodeError:
        raise refusal(file, f"this is not {encoding} text, or it is cut short. Save it again as UTF-8.") from None


def _code_page(file: str, content: bytes) -> str:
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    misfits = {name: _misfits(sample.decode(name, "replace"), alphabets) for name, alphabets in _ALPHABETS.items()}
    best = min(misfits, key=misfits.__getitem__)
    if misfits[best] <= 0.25:
        return best
    words = _FOREIGN_WORD.findall(sample.decode("cp1251", "replace"))
    if all(re.fullmatch("[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+|№", word.strip("«»–—\xa0") or "№") for word in words):
        return "cp1251"
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=[*_OTHER_SCRIPTS, *_ALPHABETS]).best()
    if guess is None:
        raise refusal(file, "I can't tell how its letters are encoded. Save it as UTF-8, or name it with --encoding.")
    return guess.encoding


def _misfits(text: str, alphabets: tuple[str, ...]) -> float:
    """The share of words that no language of the code page could spell."""
    words = set(_FOREIGN_WORD.findall(_PUNCTUATION.sub(" ", text))) - set("£¥§±µ²³½¼¢")

    def spellable(word: str) -> bool:
        letters = [letter for letter in word.lower() if not letter.isascii()]
        return len(letters) <= 1 + 0.6 * len(word) and any(set(letters) <= set(known) for known in alphabets)

    return sum(not spellable(word) for word in words) / max(len(words), 1)
