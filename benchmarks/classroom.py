"""Thirty visitors on one server, then 300 abandoned runs: `python -m benchmarks.classroom`. All on loopback.

With the folder of another checkout as its argument, it gives the same class to that version and to this one in turn.
"""

import asyncio
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import psutil

from benchmarks.frames import painted_rate
from benchmarks.student import Student
from tests.browser.harness import Lab, browsing, serving

VISITORS, SECONDS, ABANDONED, GRACE = 30, 12, 300, 3
HOG = "instance=cb-30x500&ants=500&cycles=1000&local_search=repeat&pace=0"  # about the most that the caps allow


async def lesson(port, hogs):
    """All press Run at once and watch. Meanwhile each presses Run again, one after another, and is timed."""
    students = [await Student(port, f"seed={seed}").arrive() for seed in range(VISITORS)]
    greedy = [await Student(port, HOG).arrive() for _ in range(hogs)]
    await asyncio.gather(*(student.press("Run") for student in greedy))
    rush = await asyncio.gather(*(student.press("Run") for student in students))

    async def click(k):
        await asyncio.sleep(k * SECONDS / VISITORS)
        return await students[k].press("Run")

    watching = asyncio.gather(*(student.watch(SECONDS) for student in students))
    answers = await asyncio.gather(*map(click, range(VISITORS)))
    rates, paces = zip(*await watching, strict=True)
    await asyncio.gather(*(student.leave() for student in students + greedy))
    return (
        f"  frames a second: median {median(rates):.1f}, least {min(rates):.1f}\n"
        f"  cycles a second: least {min(paces):.0f}, of the 100 that the pace asks\n"
        f"  a control answers in: median {median(answers):.2f} s, most {max(answers):.2f} s\n"
        f"  all at the same instant: median {median(rush):.2f} s, most {max(rush):.2f} s"
    )


async def abandon(port, count):
    for _ in range(count // VISITORS):
        students = [await Student(port).arrive() for _ in range(VISITORS)]
        await asyncio.gather(*(student.press("Run") for student in students))
        await asyncio.gather(*(student.watch(2) for student in students))
        await asyncio.gather(*(student.leave() for student in students))


def footprint(server):
    process = psutil.Process(server.process.pid)
    return f"{process.num_threads()} threads, {process.memory_info().rss / 2**20:.0f} MB"


def at_rest(server):
    time.sleep(GRACE + 12)  # idle pool threads take ten seconds to retire
    return footprint(server)


def compare(other, rounds=2):
    for _ in range(rounds):
        for folder in (Path(other).resolve(), Path(__file__).parents[1]):
            with serving("--class", cwd=folder, env={"PYTHONPATH": str(folder)}) as server:
                asyncio.run(warm_up(server.port))
                process = psutil.Process(server.process.pid)
                before = sum(process.cpu_times()[:2])
                print(f"{VISITORS} visitors on {folder}:\n{asyncio.run(lesson(server.port, hogs=0))}")
                print(f"  the server's processor time: {sum(process.cpu_times()[:2]) - before:.1f} s", flush=True)


async def warm_up(port):
    """One whole run, so that the kernels are compiled."""
    student = await Student(port, "cycles=50&pace=0").arrive()
    await student.press("Run")
    while await student.look() != "finished":
        await asyncio.sleep(0.5)
    await student.leave()


def main():
    with serving("--class", env={"ANTLAB_GRACE_SECONDS": str(GRACE)}) as server, ThreadPoolExecutor(1) as pool:

        def in_background(coroutine):
            return pool.submit(asyncio.run, coroutine)

        in_background(abandon(server.port, VISITORS)).result()
        print("at rest, once everything is loaded:", at_rest(server))
        in_background(abandon(server.port, ABANDONED)).result()
        print(f"just after {ABANDONED} abandoned runs:", footprint(server))
        print("at rest again:", at_rest(server))

        with browsing() as browser:
            for hogs in (0, 1):
                lab = Lab(browser, server.url).open(cycles=6000, pace=60)  # the default pace, for longer
                lab.press("Run")
                report, rates = in_background(lesson(server.port, hogs)), []
                while not report.done():
                    rates.append(painted_rate(lab, 2))
                print(f"{VISITORS} visitors, a browser, and {hogs} huge run:\n{report.result()}")
                print(f"  the browser paints: median {median(rates):.1f}, least {min(rates):.1f} frames a second")
                lab.context.close()


if __name__ == "__main__":
    compare(sys.argv[1]) if sys.argv[1:] else main()
