from morphseg.text.strings import Array
from morphseg.training.families.splits import Splits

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
