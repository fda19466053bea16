from morphseg.stemming.splits import Splits
from morphseg.text.strings import Array

def count_support(splits: Splits, affix_count: int) -> Array: ...
def best_pairs(
    splits: Splits,
    support: Array,
    chance_support: Array,
    stem_weight: Array,
    affix_weight: Array,
    word_count: int,
    limit: int,
) -> tuple[Array, Array]: ...
