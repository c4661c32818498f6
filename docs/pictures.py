"""Remakes the README's recording from real runs: `python -m docs.pictures`. It takes about two minutes."""

import time
from io import BytesIO
from pathlib import Path

from PIL import Image

from tests.browser.harness import Lab, browsing, serving

WIDTH, FRAME = 880, 125  # pixels, and milliseconds


def record(lab, count, seconds=0):
    """The page's clock is moved on frame by frame, so that a slow machine records the same motion.

    The frames are spread over `seconds` of real time, which is what a running race goes by.
    """
    lab.page.clock.pause_at(time.time() + 1)
    began = time.monotonic()
    for k in range(1, count + 1):
        lab.page.clock.run_for(FRAME)
        lab.page.wait_for_timeout(1000 * max(0, began + k * seconds / count - time.monotonic()))
        image = Image.open(BytesIO(lab.page.screenshot(clip=lab.view.bounding_box()))).convert("RGB")
        yield image.resize((WIDTH, round(image.height * WIDTH / image.width)), Image.Resampling.LANCZOS)
    lab.page.clock.resume()


def visit(browser, server):
    lab = Lab(browser, server.url)
    lab.page.clock.install()
    return lab


def main():
    with serving() as server, browsing() as browser:
        lab = visit(browser, server)
        lab.open(instance="expedition", variant="vertex-ak", beta=2, rho=0.3, cycles=5, pace=0).press("Run")
        lab.wait("finished")
        lab.press("Watch one ant")
        lab.shows("Pick 2")
        frames = list(record(lab, 56))

        lab.context.close()
        lab = visit(browser, server)  # a new visitor, who is not offered the first run back
        lab.open(instance="towns-50", variant="mmas", cycles=300, pace=60).press("Run")
        lab.reach(1)
        frames += record(lab, 44, seconds=62)
    durations = [FRAME] * (len(frames) - 1) + [2000]
    path = Path(__file__).with_name("ants.webp")
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=durations, quality=60, method=6)


if __name__ == "__main__":
    main()
