"""The lemmas that the user lists."""

from collections.abc import Mapping

from morphseg.lexicon.table import Reason
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.trust import Claims


def folded_lemmas(written: Mapping[str, str], spelling: Spelling) -> dict[str, str]:
    """Return each form's lemma as a table has it: `strasse` for `Straße`."""
    return dict(zip(written, map(spelling.host, spelling.fold_many(list(written.values())))))


def listed_claims(lemmas: Mapping[str, str]) -> Claims:
    """Return a claim for each form, and one for each lemma that is not itself listed as a form."""
    both = {**lemmas, **{lemma: lemma for lemma in lemmas.values() if lemma not in lemmas}}
    return Claims(Strings.of(both), Strings.of(both.values()), Reason.LISTED)
