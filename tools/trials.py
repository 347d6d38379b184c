"""Plans simulated on generated streets, with every finished run kept in a store."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from sumo_busband.builder.traffic import scenario_files
from sumo_busband.cli.console import note
from sumo_busband.options import Conditions
from sumo_busband.plan import Plan
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.scores import run_measures
from sumo_busband.simulation.windows import band_windows
from sumo_busband.study.store import Store
from sumo_busband.sumo import binaries
from sumo_busband.sumo.plan_file import plan_xml

Run = Mapping[str, float]


class Trials:
    """Unlike a study, it takes plans that were made for a network other than the one which runs."""

    def __init__(self, folder: Path, executor: Executor) -> None:
        self.folder, self._store, self._executor = folder, Store(folder / "runs"), executor

    def read(self, config: Path) -> Scenario:
        note(f"{config.parent.name} ...")
        return read_scenario(config)

    def runs(self, scenario: Scenario, plan: Plan, seeds: Iterable[int], **conditions: object) -> list[Run]:
        """The plan's measures for each seed. Plans that come out the same share their runs."""
        bench, windows = Bench(scenario, Conditions(**conditions)), band_windows(plan.planned.network, plan.bands)
        variant = bench.variant(plan.changed, plan.model, windows)
        files = scenario_files(scenario.network.sources[0].parent, "corridor")
        street = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
        released = sorted(windows.items()) if conditions.get("release_in_band") else None
        same = street, plan_xml(plan.changed), released, sorted(conditions.items()), binaries.version()
        names = {seed: Store.name("run", *same, seed) for seed in seeds}
        missing = (bench.job(variant, seed, ["buses"]) for seed, name in names.items() if not self._store.get(name))
        for job, result in self._executor.run(missing):
            self._store.put(names[job.seed], run_measures(result, windows))
        return [self._store.get(name) for name in names.values()]
