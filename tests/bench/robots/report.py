"""Tables, a plot and a verdict from finished trials."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import spearmanr

from robots.samples import LEVELS
from robots.trials import Trial

LEAST_CORRELATION = 0.8
TOLERANCE = 0.5
MOST_COST = 5  # plain generations


def correlation(trials: list[Trial], difficulty: Callable[[Trial], float]) -> float:
    """Spearman's, positive if the robot does worse as the difficulty rises."""
    return -float(spearmanr([difficulty(trial) for trial in trials], [trial.result for trial in trials])[0])


def asked(trial: Trial) -> float:
    return float(trial.spec["difficulty"])


def measured(trial: Trial) -> float:
    return float(trial.metrics["difficulty"])


def by_level(trials: list[Trial], figure: Callable[[Trial], float]) -> list[list[float]]:
    return [[figure(trial) for trial in trials if asked(trial) == level] for level in LEVELS]


def medians(trials: list[Trial], figure: Callable[[Trial], float] = lambda trial: 100 * trial.result) -> list[float]:
    return [float(np.median(values)) for values in by_level(trials, figure)]


def row(title: str, values: list[float], decimals: int = 1) -> str:
    return f"  {title:32}" + "".join(f"{value:8.{decimals}f}" for value in values)


@dataclass(frozen=True)
class Study:
    kind: str
    calibrated: list[Trial]
    plain: list[Trial]
    refused: int
    costs: list[float]

    def shortfalls(self) -> list[str]:
        demands = {
            "some specs were refused": self.refused == 0,
            "a world missed its difficulty": all(abs(measured(t) - asked(t)) <= TOLERANCE for t in self.calibrated),
            "the median does not worsen at every step": all(a > b for a, b in pairwise(medians(self.calibrated))),
            "the rank correlation is too low": correlation(self.calibrated, asked) >= LEAST_CORRELATION,
            "calibration costs too much": np.mean(self.costs) <= MOST_COST,
        }
        return [fault for fault, met in demands.items() if not met]

    def table(self) -> str:
        lines = [self.kind, row("difficulty asked", list(LEVELS), 0)]
        for name, trials in ("calibrated", self.calibrated), ("plain", self.plain):
            lines.append(
                f" {name}: {len(trials)} worlds, rank correlation {correlation(trials, asked):.3f} with the difficulty "
                f"asked and {correlation(trials, measured):.3f} with that measured"
            )
            lines += [row("median result, %", medians(trials)), row("median score", medians(trials, measured))]
            if self.kind != "terrain":
                lines.append(row("median share seen, %", medians(trials, lambda trial: 100 * trial.outcome["seen"])))
                lines.append(row("median pose error, m", medians(trials, lambda trial: trial.outcome["pose_error"]), 2))
        tries = np.mean([trial.resolved["calibration"]["tries"] for trial in self.calibrated])
        lines.append(f" calibration: {tries:.1f} tries, and {np.mean(self.costs):.1f} plain generations, on average")
        return "\n".join([*lines, row("plain generations", self.costs), *(f" SHORT: {s}" for s in self.shortfalls())])


def paper_table(groups: dict[float, list[Trial]]) -> str:
    """As in the paper: the median over terrains for success, and over all successful missions for the rest."""
    success = [100 * float(np.median([trial.result for trial in trials])) for trials in groups.values()]
    lines = ["the terrain paper's experiment", row("fractal dimension", list(groups), 2), row("success, %", success)]
    for name in "acceleration", "pitch_rate", "roll_rate", "time":
        rides = [[ride[name] for trial in trials for ride in trial.outcome["rides"]] for trials in groups.values()]
        lines.append(row(name, [float(np.median(values)) for values in rides], 2))
    changes = " and ".join(f"{after - before:+.1f}" for before, after in pairwise(success))
    return "\n".join([*lines, f"  success changes by {changes} points; in the paper, by -22.5 and -25"])


def plot(studies: list[Study], path: Path) -> None:
    figure = Figure(figsize=(2.7 * len(studies) + 0.4, 3.3), layout="constrained")
    for axes, study in zip(figure.subplots(1, len(studies), sharey=True, squeeze=False)[0], studies, strict=True):
        for name, trials, colour, side in (
            ("calibrated", study.calibrated, "#0b62a4", -0.3),
            ("plain", study.plain, "#d9822b", 0.3),
        ):
            for level, results in zip(LEVELS, by_level(trials, lambda trial: 100 * trial.result), strict=True):
                spread = np.linspace(-0.2, 0.2, len(results))
                axes.scatter(level + side + spread, results, 7, colour, alpha=0.45, linewidths=0)
            label = f"{name}, {correlation(trials, asked):.2f}"
            axes.plot(np.add(LEVELS, side), medians(trials), color=colour, label=label)
        result = "missions completed" if study.kind == "terrain" else "mapped correctly"
        axes.set(xticks=LEVELS, ylim=(-3, 103), xlabel="difficulty asked")
        axes.set_title(f"{study.kind}: % {result}", fontsize=10)
        axes.legend(title="rank correlation", loc="lower left", fontsize=8, title_fontsize=8, frameon=False)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=100)
