"""Fits the difficulty score to the robots, or judges it on unseen seeds. Judging fails if a kind falls short."""

import argparse
import sys
from pathlib import Path

from robots import report, samples
from robots.cost import calibration_costs
from robots.fit import fit
from robots.trials import parts_of, run_trials

EACH = 20  # calibrated worlds at each level, and for each of the terrain paper's dimensions


def study(kind: str, jobs: int | None) -> report.Study:
    specs = samples.for_judging(kind, True, EACH), samples.for_judging(kind, False, EACH // 2)
    calibrated, plain = (run_trials(group, jobs) for group in specs)
    refused = sum(map(len, specs)) - len(calibrated) - len(plain)
    return report.Study(kind, calibrated, plain, refused, calibration_costs(kind))


def judge(kinds: list[str], jobs: int | None, plot: Path | None) -> bool:
    studies = []
    for kind in kinds:
        studies.append(study(kind, jobs))
        print(studies[-1].table(), flush=True)
    if "terrain" in kinds:
        print(report.paper_table({d: run_trials(samples.for_terrain_paper(d, EACH), jobs) for d in samples.DIMENSIONS}))
    if plot:
        report.plot(studies, plot)
    return not any(each.shortfalls() for each in studies)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["fit", "judge"])
    parser.add_argument("kind", nargs="?", choices=samples.KINDS, help="all if absent")
    parser.add_argument("--jobs", type=int, help="robots at a time; one for each core if absent")
    parser.add_argument("--plot", type=Path, help="a PNG file to write")
    arguments = parser.parse_args()
    kinds = [arguments.kind] if arguments.kind else list(samples.KINDS)

    if arguments.task == "judge":
        return 0 if judge(kinds, arguments.jobs, arguments.plot) else 1
    for kind in kinds:
        easiest, hardest = ([parts_of(spec) for spec in samples.at_end(kind, end)] for end in (False, True))
        print(fit(kind, run_trials(samples.for_fitting(kind), arguments.jobs), easiest, hardest), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
