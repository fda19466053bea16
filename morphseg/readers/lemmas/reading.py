"""Forms with their lemmas, from CoNLL-U, UniMorph, a table or a mapping."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import cast

import regex

from morphseg.errors import InputError
from morphseg.files.lines import excerpt, is_row, name_of, read_lines, read_rows
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.readers.annotations import labels
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.annotations.rows import may_be_underlying
from morphseg.readers.glossed import conllu, interlinear
from morphseg.readers.glossed.conllu import Entry
from morphseg.readers.lemmas import tables as lemma_tables
from morphseg.text.spelling import Spelling
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg.wording import counted

LemmaSource = FilePath | Mapping[str, str]
LemmaSources = LemmaSource | Sequence[LemmaSource]

_GLOSSED = ("toolbox", "flextext")
_MARK = regex.compile(r"(?<=[\p{L}\p{M}\p{N}])[#_=|+](?=[\p{L}\p{N}])")
_HOMONYM_NUMBER = regex.compile(r"(?<=[\p{L}\p{M}])[-_#][0-9]$")
_WORD = regex.compile(r"\p{L}[^\s\d]*")
_NOT_LETTERS = regex.compile(r"[^\p{L}\p{M}]")


def _unmarked(entry: Entry) -> Entry:
    """Return the entry without a treebank's marks in its lemma: `sanomalehti` for `sanoma#lehti`.

    Morphs (`학교+에`) and homonyms (`stát-1`) are marked too. A sign that the form has, as in `C#`, stays.
    """
    lemma = entry.lemma
    if lemma.isalpha():
        return entry
    if not any(map(str.isdigit, entry.form)):
        lemma = _HOMONYM_NUMBER.sub("", lemma)
    for mark in sorted(set(_MARK.findall(lemma)) - set(entry.form)):
        lemma = lemma.partition(mark)[0] if mark == "+" else lemma.replace(mark, "")
    return entry._replace(lemma=lemma)


def _is_cut(cells: list[str]) -> bool:
    """Return whether the second column cuts the word, whatever further columns hold."""
    return len(cells) > 2 and cells[0] != cells[1] and cells[0] == _NOT_LETTERS.sub("", cells[1])


def _kinds_of_rows(lines: Sequence[tuple[int, str]], spelling: Spelling) -> tuple[int, int]:
    """Return how many rows cut a word into morphs, and how many pair it with another word.

    `talo talo` could be either.
    """
    segmented = paired = 0
    for (_, row), (_, cells) in zip(lines, lemma_tables.split_rows(lines)):
        if parsed := annotations.parse(row, spelling, underlying=may_be_underlying(row)):
            segmented += any(len(analysis.morphs) > 1 for analysis in parsed[1])
        elif _is_cut(cells):
            segmented += 1
        elif len(cells) > 1 and all(map(_WORD.fullmatch, cells[:2])):
            paired += not annotations.is_header(row) or "lemma" in row.lower()
    return segmented, paired


def holds_lemmas(path: FilePath, spelling: Spelling, encoding: str | None = None) -> bool:
    """Return whether the file pairs forms with lemmas, and not with their morphs."""
    lines = list(islice(read_rows(path, encoding, spelling.language), lemma_tables.SAMPLE_ROWS))
    if interlinear.kind_of([row for _, row in lines]) in _GLOSSED:
        return False
    if conllu.looks_like([cells for _, cells in lemma_tables.split_rows(lines)]):
        return True
    if labels.kind_of(path, encoding, spelling.language) != "morphs":
        return False
    segmented, paired = _kinds_of_rows(lines, spelling)
    return paired > segmented


def _citation_forms(kind: str, path: FilePath, lines: Sequence[str]) -> list[Entry]:
    name, title = name_of(path), interlinear.FORMATS[kind]
    notice.info("%s: read as %s", name, title)
    found = [_unmarked(Entry(each.text, each.lemma)) for each in interlinear.tokens(kind, path, lines) if each.lemma]
    if not found:
        raise InputError(f"{name} is {title} without citation forms. Pass it with --annotations, or as training input.")
    return found


def _from_file(path: FilePath, spelling: Spelling, encoding: str | None) -> list[Entry]:
    text = list(read_lines(path, encoding, spelling.language))
    lines = [(number, row) for number, row in enumerate(map(str.strip, text), 1) if is_row(row)]
    kind = interlinear.kind_of([row for _, row in lines[: interlinear.SAMPLE_ROWS]])
    if kind and kind in _GLOSSED:
        return _citation_forms(kind, path, text)
    rows = lemma_tables.split_rows(lines)
    if conllu.looks_like([cells for _, cells in rows[: lemma_tables.SAMPLE_ROWS]]):
        notice.info("%s: read as CoNLL-U", name_of(path))
        found = conllu.entries(path, rows)
    else:
        segmented, paired = _kinds_of_rows(lines[: lemma_tables.SAMPLE_ROWS], spelling)
        if segmented > paired:
            raise InputError(f"{name_of(path)} holds words cut into morphs, not lemmas. Pass it with --annotations.")
        found = lemma_tables.entries(path, rows) if rows else iter(())
    return [_unmarked(entry) for entry in found if entry.lemma != conllu.UNKNOWN]


def _name(source: LemmaSource) -> str:
    return "The mapping of lemmas" if isinstance(source, Mapping) else name_of(source)


def entries(source: LemmaSource, spelling: Spelling, encoding: str | None = None) -> list[Entry]:
    """Return the source's forms and lemmas, spelled as it spells them."""
    if isinstance(source, Mapping):
        for form, lemma in source.items():
            if not (isinstance(form, str) and isinstance(lemma, str)):
                raise InputError(f"{form!r}: {lemma!r} is not a form with its lemma. Give two strings.")
        found = [Entry(form, lemma) for form, lemma in source.items()]
    elif isinstance(source, str | os.PathLike):
        found = _from_file(source, spelling, encoding)
    else:
        raise TypeError(f"Expected lemmas as a path or {{form: lemma}}, not {type(source).__name__}.")
    if not found:
        raise InputError(f"{_name(source)} holds no lemma. A line reads: talossa<TAB>talo")
    return found


def commonest(found: Iterable[Entry]) -> dict[str, Entry]:
    """Return each form's commonest lemma, with that lemma's commonest tag. The order of the entries does not matter."""
    uses: Counter[tuple[str, str]] = Counter()
    tagged: Counter[tuple[str, str, str | None]] = Counter()
    for entry in found:
        uses[entry.form, entry.lemma] += entry.uses
        tagged[entry.form, entry.lemma, entry.tag] += entry.uses

    def rank(key: tuple[str, str, str | None]) -> tuple[object, ...]:
        form, lemma, tag = key
        return form, -uses[form, lemma], lemma != form, len(lemma), lemma, -tagged[key], tag or ""

    best: dict[str, Entry] = {}
    for form, lemma, tag in sorted(tagged, key=rank):
        best.setdefault(form, Entry(form, lemma, tag, uses[form, lemma]))
    return best


def _fault(folded: str, spelling: Spelling) -> str | None:
    """Return why running text never has this as one word, such as `several words`, or None if it can."""
    if not folded:
        return "empty once folded"
    if len(folded) > MAX_WORD_LENGTH:
        return f"over {MAX_WORD_LENGTH} letters"
    words = spelling.split(folded)
    if words == [folded]:
        return None
    return "several words" if len(words) > 1 else "punctuation"


def as_terms(found: Sequence[Entry], spelling: Spelling, name: str) -> list[Entry]:
    """Return the entries folded, without those that cannot be terms."""
    forms = spelling.fold_many([entry.form.strip() for entry in found])
    lemmas = spelling.fold_many([entry.lemma.strip() for entry in found])
    faults = {word: _fault(word, spelling) for word in {*forms, *lemmas}}
    kept = []
    left_out: defaultdict[str, set[str]] = defaultdict(set)
    for entry, form, lemma in zip(found, forms, lemmas):
        if fault := faults[form] or faults[lemma]:
            left_out[fault].add(entry.form if faults[form] else entry.lemma)
        else:
            kept.append(Entry(form, spelling.host(lemma), entry.tag, entry.uses))
    for fault, words in sorted(left_out.items()):
        notice.info(
            "%s: left out %d that cannot be terms (%s), such as %s", name, len(words), fault, excerpt(min(words))
        )
    return kept


def by_host(found: Sequence[Entry], spelling: Spelling) -> dict[str, str]:
    """Return one lemma for each word that the stemmer will see, which for `ankara'da` is `ankara`."""
    chosen = {form: entry.lemma for form, entry in commonest(found).items()}
    if several := {entry.form for entry in found if entry.lemma != chosen[entry.form]}:
        form = min(several)
        message = "Of several lemmas, the commonest is taken for %s: %s gets %s"
        notice.info(message, counted(len(several), "form"), excerpt(form), excerpt(chosen[form]))
    lemmas = {form: lemma for form, lemma in chosen.items() if spelling.host(form) == form}
    # A lemma that starts otherwise is the suffix's own, as `be` is in `it's`.
    hosts = (entry._replace(form=spelling.host(entry.form)) for entry in found if entry.form[0] == entry.lemma[0])
    for host, entry in commonest(entry for entry in hosts if entry.form not in lemmas).items():
        lemmas[host] = entry.lemma
    if overruled := [form for form, lemma in chosen.items() if lemmas.get(spelling.host(form)) != lemma]:
        message = "For %s, such as %s, the stem comes from before the apostrophe or colon, not from the lemma"
        notice.info(message, counted(len(overruled), "form"), excerpt(overruled[0]))
    return lemmas


def as_written(lemmas: Mapping[str, str], found: Iterable[Entry], spelling: Spelling) -> dict[str, str]:
    """Return the folded forms' lemmas as the entries mostly write them: `Haus` for `haus`."""
    uses: Counter[tuple[str, str]] = Counter()
    for entry in found:
        uses[entry.form.strip(), entry.lemma.strip()] += entry.uses
    pairs = sorted(uses, key=lambda pair: (uses[pair], pair[1]))  # the last wins, and lower case sorts last
    folded = zip(*(spelling.fold_many([pair[side] for pair in pairs]) for side in (0, 1)))
    written = {key: lemma for key, (_, lemma) in zip(folded, pairs)}
    return {form: written.get((form, lemma), lemma) for form, lemma in lemmas.items()}


def _read(sources: LemmaSources, spelling: Spelling, encoding: str | None) -> tuple[dict[str, str], list[Entry]]:
    found: list[Entry] = []
    given: list[Entry] = []
    for source in sources if isinstance(sources, list | tuple) else [cast(LemmaSource, sources)]:
        own = entries(source, spelling, encoding)
        usable = as_terms(own, spelling, _name(source))
        if not usable:
            raise InputError(f"{_name(source)} holds no form and lemma of one word each. Check its columns.")
        found += usable
        given += own
    return by_host(found, spelling), given


def read(sources: LemmaSources, spelling: Spelling, encoding: str | None = None) -> dict[str, str]:
    """Return each folded form's folded lemma. Several sources count as one."""
    return _read(sources, spelling, encoding)[0]


def read_as_written(sources: LemmaSources, spelling: Spelling, encoding: str | None = None) -> dict[str, str]:
    """Return each folded form's lemma as the sources spell it."""
    return as_written(*_read(sources, spelling, encoding), spelling)
