"""Paired tests between systems."""

from collections.abc import Mapping

import numpy as np


def paired_t(first: Mapping[str, float], second: Mapping[str, float]) -> float:
    """Return the two-sided p-value of the paired t-test over queries."""
    from scipy import stats

    differences = np.array([value - second[query] for query, value in first.items()])
    if len(differences) < 2 or not differences.any():
        return 1.0
    if np.ptp(differences) < 1e-12:
        return 0.0
    return float(stats.ttest_1samp(differences, 0).pvalue)


def holm(p_values: Mapping[str, float]) -> dict[str, float]:
    """Return the p-values after Holm's step-down correction: 0.02 and 0.04 for 0.01 and 0.04."""
    corrected, highest = {}, 0.0
    for rank, name in enumerate(sorted(p_values, key=p_values.__getitem__)):
        corrected[name] = highest = max(highest, min(1.0, (len(p_values) - rank) * p_values[name]))
    return corrected
