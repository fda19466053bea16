"""Works out how bytes encode text, and refuses to guess where two readings are both likely."""

import codecs
import re
from collections import Counter

from morphseg.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}

# Statistical detectors confuse the Latin code pages on word lists. A reading in which the accented
# letters all belong to one language is a surer sign.
_ALPHABETS = {
    "cp1252": {
        "fi": "äöåšžé", "sv": "åäöé", "de": "äöüßé", "da": "æøåé", "nb": "æøåéèô", "nl": "éëïöüèá",
        "fr": "àâæçéèêëîïôœùûüÿ", "es": "áéíóúüñ", "pt": "áâãàçéêíóôõúü", "it": "àèéìòù",
        "is": "áðéíóúýþæö", "et": "äöõüšž", "ca": "àçèéíïòóúü", "en": "éèïçñ",
    },
    "cp1254": {"tr": "çğıöşüâîûİ"},
    "cp1250": {
        "cs": "áčďéěíňóřšťúůýž", "sk": "áäčďéíĺľňóôŕšťúýž", "pl": "ąćęłńóśźż", "hu": "áéíóöőúüű",
        "hr": "čćđšž", "ro": "ăâîşţ",
    },
    "cp1257": {"lt": "ąčęėįšųūž", "lv": "āčēģīķļņšūž"},
}  # fmt: skip
_ALPHABETS["iso8859-2"] = _ALPHABETS["cp1250"]
_ALPHABETS["iso8859-15"] = _ALPHABETS["cp1252"]
# Where a code page has a few letters more than Latin-1, or letters in its places, these show it.
_PUNCTUATION = "\xa0\xad‘’“”„–—…«»°€£§·´¿¡•©®"
_OTHER_SCRIPTS = {
    "ru": ["cp1251", "koi8_r", "cp866", "iso8859_5"], "uk": ["cp1251", "koi8_u"], "bg": ["cp1251"],
    "el": ["cp1253"], "he": ["cp1255"], "ar": ["cp1256"], "fa": ["cp1256"], "th": ["cp874"],
    "ko": ["cp949"], "ja": ["cp932", "euc_jp"], "zh": ["gb18030", "big5"],
}  # fmt: skip


def unicode_encoding(head: bytes) -> str | None:
    """Return the encoding that a byte-order mark declares, or that UTF-16's pattern of zero bytes shows."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[:4096:2], head[1:4096:2]
    for high, low, encoding in [(odd, even, "utf-16-le"), (even, odd, "utf-16-be")]:
        if high.count(0) > max(10 * low.count(0), len(high) / 20):
            return encoding
    return None


def looks_like_utf8(sample: bytes) -> bool:
    """Return whether the sample has several non-ASCII bytes, and nearly all of them are valid UTF-8."""
    high = len(re.findall(rb"[\x80-\xff]", sample))
    return high > 4 and sample.decode("utf-8", "replace").count("\ufffd") * 4 < high


def _latin_readings(sample: bytes, language: str | None) -> dict[str, str]:
    """Return each likely reading of the sample's high bytes, with the first code page that gives it."""
    counts = Counter(byte for byte in sample if byte > 127)
    high = bytes(counts)
    fits: list[tuple[float, str, str]] = []
    for encoding, alphabets in _ALPHABETS.items():
        text = high.decode(encoding, "replace")
        if "\ufffd" in text:
            continue
        for code, alphabet in alphabets.items():
            known = alphabet + alphabet.upper() + _PUNCTUATION
            share = sum(counts[byte] for byte, char in zip(high, text) if char in known) / counts.total()
            fits.append((share + (code == language and share > 0.8), text, encoding))
    best = max(fits, default=(0.0,))[0]
    readings: dict[str, str] = {}
    for share, text, encoding in fits:
        if share == best and best > 0.9:
            readings.setdefault(text, encoding)
    return readings


def _other_readings(sample: bytes, language: str | None) -> list[str]:
    from charset_normalizer import from_bytes

    pages = _OTHER_SCRIPTS.get(language or "") or sorted(set().union(*_OTHER_SCRIPTS.values()))
    if len(pages) == 1:
        return pages
    lines = [line for line in sample.splitlines() if not line.isascii()]
    lines = [re.sub(rb"\s\d+|\d+\s", b"", line) for line in lines]  # a list's counts look like noise to the detector
    matches = from_bytes(b" ".join(lines[:-1] or lines), cp_isolation=pages)  # the last may be cut short
    # KOI8 and cp1251 put their capitals in each other's places, and text is mostly in lower case.
    cased = [match for match in matches if sum(map(str.isupper, str(match))) < len(str(match)) / 3]
    ranked = sorted(cased or matches, key=lambda match: -match.coherence)
    if len(ranked) > 1 and ranked[0].coherence < ranked[1].coherence + 0.1:
        return [match.encoding for match in ranked[:3]]
    return [match.encoding for match in ranked[:1]]


def legacy_encoding(sample: bytes, name: str, language: str | None) -> str:
    """Return the code page of bytes that are not UTF-8."""
    high = len(re.findall(rb"[\x80-\xff]", sample))
    if looks_like_utf8(sample):
        line = sample.decode("utf-8", "replace").partition("\ufffd")[0].count("\n") + 1
        raise InputError(f"{name}, near line {line}: mostly UTF-8, with bytes that are not. Mend that line.")
    # In Latin text accented letters stand among plain ones; other scripts make long runs of high bytes.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample)))
    if in_runs > 0.75 * high:
        likely = _other_readings(sample, language)
    else:
        likely = list(_latin_readings(sample, language).values())
    if len(likely) == 1:
        return likely[0]
    guess = f"could be {' or '.join(likely)}" if likely else "its encoding is unclear, or it is not text"
    raise InputError(f"{name} is not UTF-8, and {guess}. Name the encoding with --encoding.")
