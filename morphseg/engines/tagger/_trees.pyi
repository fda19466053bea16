from morphseg.strings import Array

def grow(
    bins: Array, offered: Array, gradients: Array, depth: int, penalty: float
) -> tuple[Array, Array, Array]: ...
def predict(
    columns: Array, first: int, last: int, features: Array, thresholds: Array, leaves: Array
) -> Array: ...
