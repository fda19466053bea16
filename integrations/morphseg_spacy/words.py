"""A document's analysed words, and what they say of a token that may be less or more than one of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from weakref import WeakKeyDictionary

from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from morphseg_spacy.cache import WordCache
from morphseg_spacy.records import Values, Word, recorded_words

# A document without records still shares its pipeline's vocabulary. So our pipes leave these in `vocab.cfg`, which
# spaCy neither saves nor pickles.
COMPONENT = "morphseg_component"  # its `WordCache`
TOKENIZER = "morphseg_tokenizer"  # itself

_known: WeakKeyDictionary[Doc, list[Word]] = WeakKeyDictionary()


def words_of(doc: Doc) -> list[Word]:
    """In order: the recorded words, and where those leave gaps, the pipeline's."""
    words = _known.get(doc)
    if words is None:
        text = doc.text
        words = _without_overlaps(recorded_words(doc, text))
        if _printed_size("".join(word.text for word in words)) < _printed_size(text):
            words = _without_overlaps([*words, *_cut_again(doc, text), *_tokens_as_words(doc)])
        if words:
            _known[doc] = words
    return words


def forget_words(doc: Doc) -> None:
    """To be called when the document's records change."""
    _known.pop(doc, None)


def words_under(token: Token) -> list[Word]:
    words = words_of(token.doc)
    first = bisect_right(words, token.idx, key=attrgetter("end"))
    return words[first : bisect_left(words, token.idx + len(token), first, key=attrgetter("start"))]


def values_of(token: Token) -> Values | None:
    """None if no model of ours has to do with the document."""
    words, start, end = words_under(token), token.idx, token.idx + len(token)
    if len(words) == 1 and (words[0].start, words[0].end) == (start, end):
        return words[0].values
    found = _morphs_between(words, token.text, start)
    if not words or found is None:
        return _on_its_own(token) if words or _cache_of(token.vocab) else None
    morphs, roles = zip(*found)
    stems = [at for at, role in enumerate(roles) if role == "stem"]
    _, roles_of_word, stem_of_word = words[0].values
    if not stems or (len(words) == 1 and (words[0].cut or len(stems) == roles_of_word.count("stem"))):
        return morphs, roles, stem_of_word
    return morphs, roles, _folder(token.vocab)("".join(morphs[stems[0] : stems[-1] + 1]))


def _morphs_between(words: list[Word], text: str, start: int) -> list[tuple[str, str]] | None:
    """The morphs and roles that spell a text at an offset. None if it begins or ends inside a morph."""
    found, done, end = [], start, start + len(text)
    for word in words:
        at = word.start
        for morph, role in zip(*word.values[:2]):
            if start <= at and at + len(morph) <= end:
                if gap := text[done - start : at - start]:
                    if not gap.isspace():
                        return None
                    found.append((gap, "link"))
                found.append((morph, role))
                done = at + len(morph)
            at += len(morph)
    return found if done == end else None


def _on_its_own(token: Token) -> Values:
    cache = _cache_of(token.vocab)
    if cache is None:
        return (token.text,), ("stem",), token.text.casefold()
    return cache.of_texts([token.text], token.vocab)[0]


def _cache_of(vocab: Vocab) -> WordCache | None:
    tokenizer = vocab.cfg.get(TOKENIZER)
    return vocab.cfg.get(COMPONENT) or (tokenizer.cache if tokenizer else None)


def _folder(vocab: Vocab) -> Callable[[str], str]:
    cache = _cache_of(vocab)
    return cache.fold if cache else str.casefold


def _printed_size(text: str) -> int:
    return sum(map(len, text.split()))


def _without_overlaps(words: Iterable[Word]) -> list[Word]:
    """Of words that start together the longest wins, and then the first given."""
    kept: list[Word] = []
    for word in sorted(words, key=lambda word: (word.start, -len(word.text))):
        if not kept or kept[-1].end <= word.start:
            kept.append(word)
    return kept


def _words(doc: Doc, cache: WordCache, *, cut: bool) -> Iterator[Word]:
    for token, values in zip(doc, cache.of_doc(doc)):
        yield Word(token.idx, token.text, values, cut)


def _tokens_as_words(doc: Doc) -> Iterable[Word]:
    cache = _cache_of(doc.vocab)
    return _words(doc, cache, cut=False) if cache else ()


def _cut_again(doc: Doc, text: str) -> Iterator[Word]:
    """The words that the pipeline's morph tokenizer finds in the text, where they are several tokens."""
    tokenizer = doc.vocab.cfg.get(TOKENIZER)
    if tokenizer is None:
        return
    for word in _words(tokenizer.base(text), tokenizer.cache, cut=True):
        tokens = doc.char_span(word.start, word.end)
        if tokens is not None and len(tokens) > 1:
            yield word
