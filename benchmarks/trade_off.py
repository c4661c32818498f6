"""How soon the trade-off map appears. Run it on a quiet machine: python -m benchmarks.trade_off"""

import tempfile
import time
from pathlib import Path
from statistics import median

from dashboard.setups.sweeps import first_sweep
from engine.studies.execute import execute
from engine.studies.plan import make_plan
from engine.studies.pool import Pool
from engine.studies.store import Store
from engine.studies.twins import twins
from tests.browser.harness import Lab, browsing, serving

SEEDS = 5
WORKERS = 2
ROUNDS = 3
_SETTLING = 25  # seconds in which a new server compiles its kernels and starts its waiting workers


def share_outside_the_runs(ready: bool) -> tuple[float, float]:
    """The seconds for five seeds, and the share of the workers' time that no run had. No page is drawn meanwhile."""
    plan = make_plan(first_sweep().cases, SEEDS)
    pool = Pool(WORKERS)
    if ready:
        pool.keep_ready(WORKERS)
        time.sleep(5)
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        with Store(Path(folder, "study.db"), plan) as store:
            execute(store, pool)
            seconds = time.perf_counter() - began
            inside = sum(run[0] for group in twins(plan.cases) for run in store.runs(group[0], "seconds"))
    pool.keep_ready(0)
    return seconds, 1 - inside / (WORKERS * seconds)


def seconds_after_the_click(lab: Lab) -> tuple[float, float]:
    """Until the browser shows a whole map, and until it shows one of five seeds."""
    lab.open(instance="cb-5x100", variant="vertex-ak", cycles=1000)
    time.sleep(5)
    began = time.perf_counter()
    lab.press("Map the trade-off")
    times = []
    for seeds in (1, SEEDS):
        lab.page.wait_for_function(f"document.querySelector('[data-seeds]')?.dataset.seeds >= {seeds}", polling=50)
        times.append(time.perf_counter() - began)
    lab.press("Cancel")
    lab.context.close()
    return times[0], times[1]


def main() -> None:
    with serving() as server, browsing() as browser:
        time.sleep(_SETTLING)
        first, fifth = zip(*(seconds_after_the_click(Lab(browser, server.url)) for _ in range(ROUNDS)), strict=True)
    for what, times in (("the first whole map", first), (f"{SEEDS} seeds", fifth)):
        print(f"{what}: {median(times):.1f} s after the click ({', '.join(f'{one:.1f}' for one in times)})")
    for ready, workers in ((True, "waiting workers, as on the page"), (False, "workers that have yet to start")):
        seconds, shares = zip(*(share_outside_the_runs(ready) for _ in range(ROUNDS)), strict=True)
        print(f"{workers}: {SEEDS} seeds in {median(seconds):.1f} s, {median(shares):.1%} of it outside the runs")


if __name__ == "__main__":
    main()
