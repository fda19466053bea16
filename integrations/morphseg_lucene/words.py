"""A spelling as the steps from text to folded words."""

from morphseg.text.folding import accent_pattern
from morphseg.text.rules import literal, range_class
from morphseg.text.spelling import Spelling
from morphseg_lucene.composing import characters, composing_steps
from morphseg_lucene.steps import MapText, Replace, ReplaceInText, Step, Tokenize

LONGEST_TOKEN = 8000  # characters of up to four bytes; Lucene rejects a document with a term of over 32,766 bytes


def _blanking(spelling: Spelling) -> ReplaceInText:
    """Turns each character outside the words into a space.

    Only whole texts can be folded, and so the words are found first: folding must not join them or make new ones.
    """
    return ReplaceInText("blank", rf"\G((?:\u0020|{spelling.word_pattern()})*+)[\s\S]", "$1 ")


def _folding(spelling: Spelling) -> MapText:
    cased = [each for each in characters() if each.casefold() != each]
    forms = [*cased, *(old for old, _ in spelling.rules.characters + spelling.rules.sequences)]
    return MapText("fold", {form: folded for form, folded in zip(forms, spelling.fold_many(forms)) if folded != form})


def _tokenizing(spelling: Spelling) -> Tokenize:
    """What is left to part are words with nothing between them, as in `1945년에`."""
    own = literal(spelling.word_characters)
    unspaced = rf"[[{range_class(spelling.rules.unspaced)}]&&[\p{{L}}\p{{N}}]]"
    leading = f"[{own}]*+" if own else ""
    return Tokenize("words", rf"{leading}{unspaced}[{unspaced}\p{{M}}{own}]*+|(?:(?!{unspaced})[^\u0020])++")


def word_steps(spelling: Spelling) -> list[Step]:
    """Folding can leave a letter and a mark that compose, so that is done once more."""
    compose, to_nfc = composing_steps()
    accents = ReplaceInText("accents", rf"(?=\p{{M}})(?:{accent_pattern(spelling.rules)})")
    folding = [*to_nfc, _folding(spelling), accents, compose]
    truncate = Replace("truncate", f"^(.{{{LONGEST_TOKEN}}}).+", "$1")  # Solr's own filter stops at 127
    return [_blanking(spelling), *folding, _tokenizing(spelling), truncate]
