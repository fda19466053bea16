"""Numbers as messages and reports write them."""

_LEAST_P = 0.0001


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """The number with its noun: `1 query`, `1,200 queries`, `2 words`."""
    regular = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{number:,} {noun if number == 1 else plural or regular}"


def p_value(p: float, equals: str = "") -> str:
    """Four decimals after `equals`, or a bound where those would claim that chance is ruled out."""
    return f"< {_LEAST_P}" if p < _LEAST_P else f"{equals}{p:.4f}"
