"""The sizes of exported pages, and how long they take to write and to open: `python -m benchmarks.export`."""

import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import antlab
from dashboard.lessons import lessons
from tests.browser.exported_site import predict, reach_answer
from tests.browser.harness import ANTLAB, Lab, browsing

ROUNDS = 3
FOUR = ("vertex-ak", "path-ak", "edge-ak", "mmas")
RACES = {
    "four colonies, 2,000 cycles, 100 items": ("cb-5x100", FOUR, 2000),
    "four colonies, 20,000 cycles, 100 items": ("cb-5x100", FOUR, 20_000),
    "four colonies, 500 cycles, 500 cities": ("towns-500", ("ant-system", "mmas", "acs", "ant-system"), 500),
}


def seconds_to_open(browser, file):
    """Until the first cycle is on show, and until the charts have their axes too."""
    lab = Lab(browser, file.as_uri(), offline=True)
    began = time.perf_counter()
    lab.page.goto(lab.url, wait_until="commit")
    lab.reach(1)
    moves = time.perf_counter() - began
    lab.page.wait_for_function("document.querySelector('.axes .xtick')")
    whole = time.perf_counter() - began
    lab.context.close()
    return moves, whole


def measure_race(browser, file, name, variants, cycles):
    instance = antlab.load_instance(name)
    results = [antlab.solve(instance, variant, seed=1, ants=30, cycles=cycles) for variant in variants]
    began = time.perf_counter()
    antlab.animate(results).write_html(file)
    writing = time.perf_counter() - began
    solving = sum(result.seconds for result in results)
    moves, whole = zip(*(seconds_to_open(browser, file) for _ in range(ROUNDS)), strict=True)
    return (
        f"{file.stat().st_size / 1e6:.1f} MB, written in {writing:.1f} s (the runs took {solving:.1f} s), "
        f"moves {median(moves):.1f} s after opening, has its axes after {median(whole):.1f} s"
    )


def measure_site(folder):
    began = time.perf_counter()
    subprocess.run([*ANTLAB, "export", "--lessons", "--out", str(folder)], check=True, capture_output=True)
    seconds = time.perf_counter() - began
    size = sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
    return f"{size / 1e6:.1f} MB, written in {seconds:.0f} s"


def walk_site(browser, folder):
    """How many lessons lead to their answer, with a run that bears it out."""
    found = lessons()[0]
    lab = Lab(browser, "", offline=True)
    agreed = 0
    for lesson in found.values():
        lab.page.goto((folder / "lessons" / f"{lesson.name}.html").as_uri())
        predict(lab, lesson, lesson.answer)
        agreed += reach_answer(lab, lesson).startswith("As you predicted")
    assert not lab.faults
    return f"{agreed} of {len(found)} lessons reach their answer"


def main():
    with tempfile.TemporaryDirectory() as folder, browsing() as browser:
        for title, race in RACES.items():
            print(f"{title}: {measure_race(browser, Path(folder, 'race.html'), *race)}", flush=True)
        site = Path(folder, "site")
        print(f"the site: {measure_site(site)}; {walk_site(browser, site)}")


if __name__ == "__main__":
    main()
