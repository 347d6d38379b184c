"""From a network to a plan, by the models alone."""

from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from sumo_busband.bands.planner import check_solver
from sumo_busband.network import Network
from sumo_busband.options import MethodChoice, Options, Refining
from sumo_busband.plan import Model, Plan
from sumo_busband.planning.draft import by_the_models
from sumo_busband.planning.explain import explain
from sumo_busband.planning.steps.rules import with_safest_rules
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import silent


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
    max_pedestrian_wait: float = Options.max_pedestrian_wait,
    max_car_loss: float | None = None,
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
    No crossing's longest wait grows beyond `max_pedestrian_wait`.
    With `priority` or `actuate`, signals get the safest switching rules; `make_plan` has SUMO choose better ones.
    docs/reference.md has the other options. After `time_limit`, or on Ctrl-C, the best plan so far is returned.
    """
    options = Options.among(locals())
    check_solver(options)
    budget = Budget(options.time_limit)
    draft = by_the_models(options.applied_to(network), options, budget, silent, alternatives="none")
    if options.asks_for_rules:
        draft = with_safest_rules(draft, options)
    return explain(draft, options, Refining())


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
