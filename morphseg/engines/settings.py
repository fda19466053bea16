"""An engine's settings are a frozen dataclass. This checks values against it, given as objects or as text."""

import dataclasses
import math
import typing
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, TypeVar

from morphseg.errors import InputError, check_choice

S = TypeVar("S")
T = TypeVar("T")

_BOOLEANS = dict.fromkeys(["true", "yes", "on", "1"], True) | dict.fromkeys(["false", "no", "off", "0"], False)
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def bounded(default: T, low: float, high: float = 1e9) -> T:
    """A numeric setting with its range."""
    return dataclasses.field(default=default, metadata={"range": (low, high)})


def _convert(value: object, kind: type) -> object:
    if kind is bool:
        return _BOOLEANS[str(value).lower()]
    if isinstance(value, str):
        return kind(value)
    if isinstance(value, bool) or not isinstance(value, Integral if kind is int else Real):
        raise ValueError(value)
    return kind(value)


def _checked(field: dataclasses.Field[Any], value: object) -> object:
    options = typing.get_args(field.type)
    if typing.get_origin(field.type) is typing.Literal:
        check_choice(field.name, value, options)
        return value
    if type(None) in options and value in (None, "auto"):
        return None
    kind: Any = options[0] if options else field.type
    try:
        value = _convert(value, kind)
    except (ValueError, KeyError, OverflowError):
        raise InputError(f"The setting {field.name} takes {_KINDS[kind]}, not {value!r}.") from None
    low, high = field.metadata.get("range", (-math.inf, math.inf))
    if isinstance(value, int | float) and not low <= value <= high:
        raise InputError(f"The setting {field.name} takes a number from {low:g} to {high:g}, not {value}.")
    return value


def make_settings(cls: type[S], given: Mapping[str, object], engine: str) -> S:
    fields = {field.name: field for field in dataclasses.fields(cls)}  # type: ignore[arg-type]
    for key in given:
        check_choice(f"{engine} setting", key, fields)
    return cls(**{key: _checked(fields[key], value) for key, value in given.items()})
