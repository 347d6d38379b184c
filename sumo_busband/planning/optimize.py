"""From a network to a plan, by the models alone."""

from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from sumo_busband.bands.planner import check_solver
from sumo_busband.bands.timings import band_plan, predicted, restated
from sumo_busband.network import Network
from sumo_busband.options import MethodChoice, Options
from sumo_busband.plan import Model, Plan
from sumo_busband.runtime.progress import PLANNING, Progress, silent


def optimize(
    network: Network,
    model: Model = "auto",
    *,
    time_limit: float | None = None,
    cycle: float | tuple[float, float] | None = None,
    retime: bool = False,
    fixed_time: bool = False,
    lines: Collection[str] | None = None,
    lock: Collection[str] = (),
    dwell_sd: float | None = None,
    bus_load: float | None = None,
    car_load: float | None = None,
    reliability: float = Options.reliability,
    line_load: Mapping[str, float] | None = None,
    signals: Collection[str] | None = None,
    reference: str | None = None,
    min_green: float | None = None,
    walking_speed: float = Options.walking_speed,
    method: MethodChoice = Options.method,
    solver: str = Options.solver,
    priority: bool = False,
    actuate: bool = False,
    late: float | None = None,
    max_extension: float = Options.max_extension,
    max_truncation: float = Options.max_truncation,
) -> Plan:
    """Plan signal timings. Times are seconds.

    `model` is one of the published band models, or "auto", which starts from M-2 and lowers predicted person delay.
    `cycle` is the common cycle or its range. `retime` also chooses the cycle and the splits. `fixed_time` turns
    actuated signals that the plan coordinates into fixed-time ones. `lines` are the lines that get bands, and `lock`
    the signals that stay as they are. `dwell_sd` replaces every stop's dwell spread, the loads replace the network's
    passengers per vehicle, and `reliability` is the chance that a band's buses find room at a stop.
    With `priority` or `actuate`, signals get the safest switching rules; `make_plan` has SUMO choose better ones.
    docs/reference.md has the other options. After `time_limit`, or on Ctrl-C, the best plan so far is returned.
    """
    options = Options.among(locals())
    check_solver(options)
    network = options.applied_to(network)
    plan = passive_plans(network, options)[0]
    if not (options.priority or options.actuate):
        return plan
    from sumo_busband.priority.strategies import Strategist  # heavy: Numba

    strategist = Strategist(plan.existing.network, plan.planned.network, options)
    on_plan = strategist.signals(strategist.safest())
    ruled, findings = strategist.explained(on_plan, simulated=False)
    return restated(plan, options, ruled, news=findings)


def passive_plans(network: Network, options: Options, progress: Progress = silent, rivals: bool = False) -> list[Plan]:
    """The best plan without switching rules. With `rivals`, after it any that SUMO should decide between."""
    if options.model == "auto":
        from sumo_busband.search.auto import auto_plans  # heavy: Numba

        return auto_plans(network, options, progress, "where unsure" if rivals else "none")
    progress(PLANNING, 0, 0)
    return [band_plan(network, options)]


@contextmanager
def preparing(options: Options) -> Iterator[None]:
    """Load the flow model meanwhile, or have it compiled, while SUMO is being waited for."""

    def prepare() -> None:
        from sumo_busband.flow.model import KERNEL  # heavy: Numba

        KERNEL.start()

    with ThreadPoolExecutor(1) as beside:
        if options.model == "auto":
            beside.submit(prepare)
        yield


def with_band_payoff(plan: Plan, options: Options) -> Plan:
    """A band model's plan with a note on whether bus bands pay on its street."""
    from sumo_busband.bands.payoff import with_payoff  # heavy: Numba
    from sumo_busband.flow.model import predict  # heavy: Numba

    return with_payoff(predicted(plan), options, predict)
