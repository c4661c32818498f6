"""Frames painted a second in headless Chromium, and how soon a first run moves: `python -m benchmarks.frames`.

With the folder of another checkout as its argument, it shows the same runs in that version and in this one in turn.
"""

import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from tests.browser.harness import Lab, browsing, serving

SECONDS = 6
FOUR = {"alpha": 1, "b_alpha": 2, "c_variant": "vertex-ak", "d_variant": "path-ak"}
SCENES = {
    "one colony, 100 items": (1, {}),
    "four colonies, 100 items": (4, FOUR),
    "one colony, 500 items": (1, {"instance": "cb-5x500"}),
    "one colony on a tour": (1, {"instance": "towns-100", "cycles": 2000}),
}

# The view sets data-cycle only after the browser has taken an animation frame with the new picture.
_COUNT_FRAMES = """(view, seconds) => new Promise((resolve) => {
    let frames = 0;
    new MutationObserver(() => frames++).observe(view, { attributeFilter: ["data-cycle"] });
    setTimeout(() => resolve(frames / seconds), seconds * 1000);
})"""

# Counts the animation frames in which the layer that holds the ants was drawn anew.
_COUNT_MOVES = """(canvas, seconds) => new Promise((resolve) => {
    const context = canvas.getContext("2d"), reset = context.reset;
    let [frames, drawn] = [0, false];
    context.reset = () => { drawn = true; reset.call(context); };
    (function count() { frames += drawn; drawn = false; requestAnimationFrame(count); })();
    setTimeout(() => resolve(frames / seconds), seconds * 1000);
})"""


def moving_rate(lab, button):
    lab.press(button)
    lab.page.get_by_role("button", name="Hold").wait_for()
    return lab.view.locator(".picture:visible canvas").last.evaluate(_COUNT_MOVES, SECONDS)


def painted_rate(lab, seconds=SECONDS):
    return lab.view.evaluate(_COUNT_FRAMES, seconds)


def start_up(browser, cache):
    """Seconds from the command, and from the click on Run, to the first painted cycle."""
    began = time.perf_counter()
    with serving(env={"NUMBA_CACHE_DIR": cache}) as server:
        lab = Lab(browser, server.url).open()
        clicked = time.perf_counter()
        lab.press("Run")
        lab.reach(1)
        moving = time.perf_counter()
        lab.context.close()
    return f"{moving - began:.1f} s from the command, {moving - clicked:.1f} s from Run"


def running(browser, url, link):
    """A tab whose run is in its second half, when the curves are long."""
    lab = Lab(browser, url).open(**link)
    lab.press("Run")
    lab.reach(1000)
    return lab


def compare(other, rounds=2):
    folders = (Path(other).resolve(), Path(__file__).parents[1])
    with browsing() as browser, ExitStack() as stack:
        servers = [stack.enter_context(serving(cwd=folder, env={"PYTHONPATH": str(folder)})) for folder in folders]
        for name, (_, link) in SCENES.items():
            rates = ([], [])
            for _ in range(rounds):
                for server, found in zip(servers, rates, strict=True):
                    lab = running(browser, server.url, link)
                    found.append(painted_rate(lab))
                    lab.context.close()
            theirs, ours = map(median, rates)
            print(
                f"{name}: {ours:.1f} frames a second against {theirs:.1f}, a ratio of {ours / theirs:.2f}", flush=True
            )


def main():
    with browsing() as browser:
        with tempfile.TemporaryDirectory() as cache:
            print("first start:", start_up(browser, cache))
        with serving() as server:
            for name, (colonies, link) in SCENES.items():
                lab = running(browser, server.url, link)
                assert len(lab.profits) == colonies
                print(f"{name}: {painted_rate(lab):.1f} frames a second")
                if colonies == 1:
                    for button in ("Watch one ant", "Watch one cycle"):
                        print(f"  {button}: {moving_rate(lab, button):.1f} frames a second")
                lab.context.close()
        print("later start:", start_up(browser, cache=""))


if __name__ == "__main__":
    compare(sys.argv[1]) if sys.argv[1:] else main()
