"""Morfessor's text models, FlatCat's tagged analyses, and FlatCat's .tar.gz."""

import io
import re
import tarfile
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from morphseg.annotations import CATEGORIES, Annotation, Annotations
from morphseg.errors import InputError
from morphseg.files.archive import MAX_UNPACKED_SIZE
from morphseg.files.lines import excerpt, is_row, line_error, read_blocks, read_rows
from morphseg.files.paths import FilePath
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.wordlist import MAX_COUNT
from morphseg.text.spelling import Spelling

# FlatCat's parameter names, and our settings
PARAMETERS = {
    "corpusweight": "alpha",
    "annotationweight": "beta",
    "perplexity-threshold": "perplexity_threshold",
    "pre-perplexity-threshold": "prefix_threshold",
    "perplexity-slope": "perplexity_slope",
    "pre-perplexity-slope": "prefix_slope",
    "length-threshold": "length_threshold",
    "length-slope": "length_slope",
    "type-perplexity": "type_perplexity",
    "min-perplexity-length": "min_perplexity_length",
    "forcesplit": "force_split",
}


class Entry(NamedTuple):
    times: int
    analysis: Annotation


@dataclass
class Saved:
    """What a Morfessor file holds."""

    entries: list[Entry]
    settings: dict[str, str] = field(default_factory=dict)
    annotations: Annotations = field(default_factory=dict)


def _entries(name: FilePath, rows: Iterable[tuple[int, str]]) -> list[Entry]:
    entries: list[Entry] = []
    for number, row in rows:
        first, *rest = row.split(None, 1)
        count, analysis = (int(first), rest[0]) if rest and re.fullmatch(r"\d{1,18}", first) else (1, row)
        morphs = analysis.split(" + ")
        parts = [morph.rpartition("/") for morph in morphs]
        tagged = all(morph and tag in CATEGORIES for morph, _, tag in parts)
        if count > MAX_COUNT or any(len(morph.split()) != 1 for morph in morphs) or not (tagged or analysis != row):
            raise line_error(name, number, f"{excerpt(row)} is not a Morfessor analysis, such as `12 talo + ssa`.")
        if entries and tagged != bool(entries[0].analysis.categories):
            raise line_error(name, number, f"tag every morph of the file, or none. The tags: {', '.join(CATEGORIES)}.")
        if tagged:
            entries.append(Entry(count, Annotation(tuple(part[0] for part in parts), tuple(part[2] for part in parts))))
        else:
            entries.append(Entry(count, Annotation(tuple(morphs))))
    if not entries:
        raise InputError(f"{name} holds no analyses. Give a model that Morfessor saved with -S, or FlatCat with -s.")
    return entries


def _members(path: FilePath) -> dict[str, list[tuple[int, str]]]:
    """Return the archive's rows, read in memory: nothing is extracted."""
    data = io.BytesIO()
    for block in read_blocks(path):
        if data.write(block) and data.tell() > MAX_UNPACKED_SIZE:
            raise InputError(f"{path} unpacks to over {MAX_UNPACKED_SIZE >> 30} GiB, the limit for a model.")
    data.seek(0)
    members = {}
    try:
        with tarfile.open(fileobj=data, mode="r:") as archive:
            for member in archive:
                if member.isreg() and not member.issparse() and (file := archive.extractfile(member)):
                    lines = enumerate(map(str.strip, file.read().decode("utf-8-sig").split("\n")), 1)
                    members[member.name.removeprefix("./")] = [(at, row) for at, row in lines if is_row(row)]
    except (tarfile.TarError, zlib.error, UnicodeError) as error:
        raise InputError(f"{path} is not a readable FlatCat archive in UTF-8 ({error}). Save it again.") from None
    return members


def _read_archive(path: FilePath, spelling: Spelling) -> Saved:
    members = _members(path)
    saved = Saved(_entries(f"{path} (analysis)", members.get("analysis", [])))
    for _, row in members.get("params", []):
        key, _, value = (part.strip() for part in row.partition(":"))
        if key in PARAMETERS and value != "None":
            saved.settings[PARAMETERS[key]] = value.removesuffix(".0")
    for number, row in members.get("annotations", []):
        if not (entry := annotations.parse(row, spelling)):
            raise line_error(f"{path} (annotations)", number, "the morphs do not spell the word. Mend the line.")
        saved.annotations.setdefault(entry[0], []).extend(entry[1])
    return saved


def read(path: FilePath, spelling: Spelling | None = None, encoding: str | None = None) -> Saved:
    spelling = spelling or Spelling.of()
    head = next(read_blocks(path), b"")
    if re.match(rb"\x80[\x02-\x05]|ccopy_reg\n|\(i(morfessor|flatcat)", head):
        raise InputError(
            f"{path} is a pickle, which could run any code, so morphseg does not load it. If you trust it, turn it"
            " into text with `morfessor -l MODEL -S model.txt`, or for FlatCat `flatcat MODEL -s model.tar.gz`."
        )
    if head[257:262] == b"ustar":
        return _read_archive(path, spelling)
    return Saved(_entries(path, read_rows(path, encoding, spelling.language)))
