"""The cheapest few paths through a word, for n-best lists and sampling."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

import numpy as np

from morphseg.text.strings import Array, Strings

Edge = tuple[int, int, int, float]  # start, end, state, cost
Cuts = Mapping[int, bool]  # whether a path cuts before the letter at an offset; elsewhere it may do either


def substrings(word: str) -> tuple[list[int], list[int], Strings]:
    """Every substring, by rising start: the starts, the ends and the strings."""
    starts, ends = np.triu_indices(len(word) + 1, 1)
    return starts.tolist(), ends.tolist(), Strings.of([word]).spans(starts, ends)


def best_paths(
    size: int, edges: Sequence[Edge], limit: int, step: Callable[[int, int], float] = lambda *_: 0.0
) -> tuple[Array, list[float]]:
    """A row of tags (an edge's state plus one, at its start) and a cost for each path, the cheapest first.

    Edges come by rising start. `step` prices a change of state, where -1 is the word's edge.
    """
    arriving: list[defaultdict[int, list[tuple[float, bytes]]]] = [defaultdict(list) for _ in range(size + 1)]
    arriving[0][-1].append((0.0, b""))

    def leaving(at: int, state: int) -> list[tuple[float, bytes]]:
        paths = ((cost + step(last, state), tags) for last, found in arriving[at].items() for cost, tags in found)
        return [path for path in heapq.nsmallest(limit, paths) if path[0] < math.inf]

    best: dict[tuple[int, int], list[tuple[float, bytes]]] = {}
    for start, end, state, cost in edges:
        if (start, state) not in best:
            best[start, state] = leaving(start, state)
        morph = bytes([state + 1]).ljust(end - start, b"\0")
        arriving[end][state] += [(so_far + cost, tags + morph) for so_far, tags in best[start, state]]
    paths = leaving(size, -1)
    rows = np.frombuffer(bytearray().join(tags for _, tags in paths), np.uint8).reshape(len(paths), size)
    return rows, [cost for cost, _ in paths]


def least_cost(size: int, edges: Sequence[Edge], cuts: Cuts) -> float:
    """The cost of the cheapest path that has these cuts. There must be one."""
    cuts_through = list(accumulate(int(cuts.get(at, False)) for at in range(size)))

    def fits(start: int, end: int) -> bool:
        spans_a_cut = cuts_through[end - 1] > cuts_through[start]
        return cuts.get(start, True) and not spans_a_cut

    return best_paths(size, [edge for edge in edges if fits(*edge[:2])], 1)[1][0]
