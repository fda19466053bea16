from morphseg.text.strings import Array

def shared_neighbours(offsets: Array, earlier: Array, scores: Array) -> tuple[Array, Array]: ...
def join_families(
    offsets: Array,
    earlier: Array,
    chances: Array,
    given: Array,
    threshold: float,
    absent_weight: float,
    expected: float,
) -> tuple[Array, Array]: ...
