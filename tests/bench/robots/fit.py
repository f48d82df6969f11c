"""Fits a kind's scale to what the robots did, and prints it as C for engine/difficulty/scales.c."""

import numpy as np
from scipy.optimize import lsq_linear
from scipy.stats import spearmanr

from robots.trials import Parts, Trial
from scene import Array

# Which way each part may push the score. Data that disagree give it no weight, rather than one that makes no sense.
EASIER = ("clearance", "visibility", "width", "openness")
EITHER = ("loops",)  # they offer ways out, and choices to get wrong; all other parts can only make a world harder
RIDGE = 0.03  # the penalty on each weight, for parts of unit spread
FOLDS = 5


def loss_of(trial: Trial) -> float:
    """Underground the result falls as one over the length, so there a point is to cost a factor, not a step."""
    return -float(np.log(max(trial.result, 0.02))) if trial.spec["kind"] in ("tunnel", "cave") else -trial.result


def solve(names: list[str], terms: Array, targets: Array) -> tuple[float, Array]:
    """Ridge regression, with the signs kept."""
    spread = terms.std(0)
    rows = np.vstack([(terms - terms.mean(0)) / spread, np.sqrt(RIDGE * len(terms)) * np.eye(len(names))])
    least = [-np.inf if name in EASIER + EITHER else 0 for name in names]
    bounds = least, [0 if name in EASIER else np.inf for name in names]
    weights = lsq_linear(rows, np.append(targets - targets.mean(), np.zeros(len(names))), bounds, "bvls").x / spread
    return float(targets.mean() - terms.mean(0) @ weights), weights


def fit(kind: str, trials: list[Trial], easiest: list[Parts], hardest: list[Parts]) -> str:
    """The robots set the weights' proportions. The medians of the easiest and the hardest worlds set 0 and 10."""
    parts = [trial.metrics["difficulty_parts"] for trial in trials]
    names = [name for name in parts[0] if len({each[name] for each in parts}) > 1]
    terms, *ends = (np.log1p([[each[name] for name in names] for each in group]) for group in (parts, easiest, hardest))
    losses = np.array([loss_of(trial) for trial in trials])

    predicted = np.zeros(len(trials))
    for fold in range(FOLDS):
        held_out = np.arange(len(trials)) % FOLDS == fold
        offset, weights = solve(names, terms[~held_out], losses[~held_out])
        predicted[held_out] = offset + terms[held_out] @ weights

    weights = solve(names, terms, losses)[1]
    low, high = (np.median(end @ weights) for end in ends)
    weights, offset = 10 * weights / (high - low), -10 * low / (high - low)
    members = ", ".join(f".{name} = {w:.3f}" for name, w in zip(names, weights, strict=True) if abs(w) >= 5e-4)
    return (
        f"/* {len(trials)} worlds; cross-validated rank correlation {spearmanr(predicted, losses)[0]:.2f} */\n"
        f"const Scale {kind}_scale = {{{offset:.3f}, {{{members}}}}};"
    )
