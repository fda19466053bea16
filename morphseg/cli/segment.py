"""`morphseg segment`."""

import functools
import random
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from typer import Option

from morphseg.analysis import Analysis, Answers, respell, texts, whole
from morphseg.api.loading import load
from morphseg.cli import options
from morphseg.cli.stream import Stream
from morphseg.errors import InputError
from morphseg.model import SAMPLED, Model, core_of, draw
from morphseg.text.addresses import split_at_addresses
from morphseg.text.spelling import Spelling

T = TypeVar("T", str, list[dict[str, Any]])
Segmenter = Callable[[list[str]], list[Analysis]]


def describe(analysis: Analysis, with_lemma: bool) -> dict[str, Any]:
    morphs = analysis.morphs
    record = {
        "word": analysis.word,
        "morphs": [morph.text for morph in morphs],
        "roles": [morph.role.value for morph in morphs],
        "stem": analysis.stem,
        **({"lemma": analysis.lemma} if with_lemma else {}),
    }
    bases = [morph.base for morph in morphs]
    extras = {
        "members": analysis.members,
        "bases": bases if any(bases) else None,
        "chain": analysis.chain,
        "probabilities": analysis.probabilities,
    }
    return record | {key: value for key, value in extras.items() if value}


def _sampler(model: Model, temperature: float, seed: int) -> Segmenter:
    generator = random.Random(seed)
    candidates = functools.lru_cache(20_000)(lambda word: model.nbest(word, SAMPLED))
    return lambda words: [draw(candidates(word), temperature, generator) for word in words]


def _rewrite(spelling: Spelling, text: str, replace: Callable[[list[str]], list[str]]) -> str:
    """Without a cache, for analyses that differ from one occurrence to the next."""
    pieces, done = [], 0
    for (start, end), new in zip(spelling.spans(text), replace(spelling.split(text))):
        pieces += [text[done:start], new]
        done = end
    return "".join([*pieces, text[done:]])


def _around_addresses(run: Callable[[list[str]], list[T]], keep: Callable[[str], T], lines: list[str]) -> list[T]:
    """`run` on all of each line but its addresses, which go to `keep`."""
    pieces = list(map(split_at_addresses, lines))
    done = iter(run([text for line in pieces for text in line[::2]]))
    results = []
    for line in pieces:
        result = next(done)
        for address in line[1::2]:
            result += keep(address) + next(done)
        results.append(result)
    return results


def segment(
    model: options.ModelPath,
    file: options.TextPath = "-",
    words: Annotated[bool, Option("--words", help="One word a line in; word<TAB>m1 m2 out.")] = False,
    joiner: Annotated[str, Option(help="Put between a word's morphs, such as '@@ '.")] = " ",
    nbest: Annotated[int | None, Option(min=1, metavar="N", help="With --words: up to N analyses.")] = None,
    sample: Annotated[bool, Option("--sample", help="Draw each analysis by its probability.")] = False,
    temperature: Annotated[float, Option(help="With --sample: higher gives more variety.")] = 1.0,
    seed: options.Seed = 0,
    output: options.Output = "-",
    format: options.OutputFormat = None,
    field: options.Field = None,
    output_field: options.OutputField = "",
    encoding: options.Encoding = None,
) -> None:
    """Segment running text, or one word a line."""
    if nbest and (sample or not words):
        raise InputError("--nbest goes with --words, and not with --sample.")
    loaded = load(model)
    spelling, with_lemma = core_of(loaded).spelling, core_of(loaded).spells_lemmas
    analyze: Segmenter = _sampler(loaded, temperature, seed) if sample else loaded.segment_many

    def uncut(address: str) -> Analysis:
        return respell(whole(address), address, None, spelling, lemma=Answers(address, ()))

    def joined(batch: list[str]) -> list[str]:
        if nbest:
            return [", ".join(joiner.join(texts(found)) for found, _ in loaded.nbest(word, nbest)) for word in batch]
        return [joiner.join(texts(analysis)) for analysis in analyze(batch)]

    def described(batch: list[str]) -> list[dict[str, Any]]:
        records = [describe(analysis, with_lemma) for analysis in analyze(batch)]
        for word, record in zip(batch, records) if nbest else ():
            record["nbest"] = [{"morphs": texts(found), "cost": cost} for found, cost in loaded.nbest(word, nbest or 1)]
        return records

    def word_lines(lines: list[str]) -> list[str]:
        batch = [line.strip() for line in lines]
        return [word and f"{word}\t{morphs}" for word, morphs in zip(batch, joined(batch))]

    stream = Stream(file, output, encoding, field, format, output_field or ("" if words else "words"), loaded.language)
    if words:
        stream.run(word_lines, lambda lines: described([line.strip() for line in lines]))
        return

    def rewrite_afresh(lines: list[str]) -> list[str]:
        return [_rewrite(spelling, line, joined) for line in lines]

    def describe_afresh(lines: list[str]) -> list[list[dict[str, Any]]]:
        return [described(spelling.split(line)) for line in lines]

    as_text = rewrite_afresh if sample else spelling.word_cache(joined).rewrite
    as_json = describe_afresh if sample else spelling.word_cache(described, 100_000).expand
    if not core_of(loaded).keeps_addresses:
        stream.run(as_text, as_json)
    else:
        stream.run(
            lambda lines: _around_addresses(as_text, str, lines),
            lambda lines: _around_addresses(as_json, lambda address: [describe(uncut(address), with_lemma)], lines),
        )
