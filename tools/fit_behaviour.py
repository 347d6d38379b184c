"""Fit the constants of sumo_busband/flow/behaviour.py to SUMO again, and print them beside those in use.

    python -m tools.fit_behaviour 1001-1040 SCENARIO.sumocfg ... --store FOLDER [--plans N] [--only NAME ...]

Each scenario is simulated as it stands, under the default plan and under random ones. Only differences between plans
are fitted, since SUMO also counts delay that no timing changes. Keep the result only if `tools.benchmark_model` shows
that it helps on other scenarios.
"""

import argparse
from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

from sumo_busband.flow.behaviour import Behaviour
from tools.model_trials import Design, Tried, add_arguments, tried
from tools.tables import markdown

PLAN_SEED, RUN_SEED = 1, 1
SMALL_DELAY = 25.0
"""Errors count in seconds below this delay, and as ratios above it."""
PRIOR = 0.03
"""The price of moving a constant by the factor e, which keeps in place those that the runs say nothing of."""
SHARES = ("start_loss", "turning", "evening", "doubt")
"""These must stay below 1."""


def errors(behaviour: Behaviour, scenario: Tried) -> np.ndarray:
    """Weighted so that their squares add up to a mean over the cars plus one over the buses."""
    car_delays = [trial.car_delays for trial in scenario.trials]
    names = sorted(set.intersection(*map(set, car_delays)))
    seen = np.array([[delays[name] for name in names] for delays in car_delays])
    seen = np.maximum(0.0, np.column_stack([seen, [trial.measures["bus_delay"] for trial in scenario.trials]]))
    predictions = scenario.predictions(behaviour)
    predicted = np.array([[*(each.movement_delay[name] for name in names), each.bus_delay] for each in predictions])
    constant = np.maximum(0.0, np.median(seen - predicted, axis=0))
    flows = np.array([scenario.network.movements[name].car_flow for name in names])
    weights = np.sqrt(np.append(flows / flows.sum(), 1.0) / len(predictions))
    return (weights * np.log((predicted + constant + SMALL_DELAY) / (seen + SMALL_DELAY))).ravel()


def all_errors(behaviour: Behaviour, scenarios: Sequence[Tried]) -> np.ndarray:
    """Each kind of generated network weighs as much as a scenario that is given by its file."""
    kinds = Counter(scenario.kind for scenario in scenarios)
    return np.concatenate([errors(behaviour, each) / np.sqrt(kinds[each.kind] * len(kinds)) for each in scenarios])


def fit(scenarios: Sequence[Tried], names: Sequence[str], start: Behaviour) -> Behaviour:
    def moved(steps: np.ndarray) -> Behaviour:
        return start._replace(
            **{name: getattr(start, name) * float(np.exp(step - 1)) for name, step in zip(names, steps, strict=True)}
        )

    def residuals(steps: np.ndarray) -> np.ndarray:
        return np.concatenate([all_errors(moved(steps), scenarios), PRIOR * (steps - 1)])

    highest = [min(2.0, 1 - np.log(getattr(start, name) / 0.99)) if name in SHARES else 2.0 for name in names]
    return moved(least_squares(residuals, np.ones(len(names)), bounds=(0, highest), diff_step=0.04, max_nfev=4).x)


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the flow model's constants to SUMO.")
    add_arguments(parser, plans=4)
    parser.add_argument("--only", nargs="+", choices=Behaviour._fields, default=Behaviour._fields, metavar="NAME")
    args = parser.parse_args()
    scenarios = list(tried(args.scenarios, Design(args.plans, True, PLAN_SEED, RUN_SEED), args.store))
    both = Behaviour(), fit(scenarios, args.only, Behaviour())
    rows = [[name, *(f"{getattr(each, name):.3g}" for each in both)] for name in args.only]
    rows.append(["error", *(f"{np.linalg.norm(all_errors(each, scenarios)):.3f}" for each in both)])
    print(markdown(["constant", "in use", "fitted"], rows))


if __name__ == "__main__":
    main()
