"""An option that takes one value keeps the last that it is given, so that scripts can override one. That is said."""

import copy
import sys
from typing import Any

from typer.core import TyperCommand, TyperOption


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given = list(args)  # the parser empties its list
        rest = super().parse_args(ctx, args)
        for flag, (*earlier, last) in self._single_values(ctx, given).items():
            if lost := ", ".join(repr(value) for value in dict.fromkeys(earlier) if value != last):
                print(f"Warning: {flag} takes one value. Using {last!r}, not {lost}", file=sys.stderr)
        return rest

    def _single_values(self, ctx: Any, args: list[str]) -> dict[str, list[str]]:
        """All that each such option was given, found by parsing again as if it could be repeated."""
        twin = copy.copy(self)
        twin.params = list(map(copy.copy, self.params))
        singles = [
            each for each in twin.params if isinstance(each, TyperOption) and not (each.multiple or each.is_flag)
        ]
        for option in singles:
            option.multiple = True
        values = twin.make_parser(ctx).parse_args(args)[0]
        return {
            option.opts[0]: values[option.name] for option in singles if isinstance(values.get(option.name or ""), list)
        }
