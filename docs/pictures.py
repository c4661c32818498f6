"""Remakes the README's pictures from a real run: `python -m docs.pictures`."""

from io import BytesIO
from pathlib import Path

from PIL import Image

from tests.browser.harness import Lab, browsing, serving

HERE = Path(__file__).parent
RACE = {"cycles": 1000, "b_variant": "vertex-ak", "b_cycles": 1000, "c_variant": "path-ak", "c_cycles": 1000}


def main():
    with serving() as server, browsing() as browser:
        lab, frames = Lab(browser, server.url).open(**RACE), []
        lab.press("Run")
        for cycle in range(20, 1001, 20):
            lab.reach(cycle)
            frames.append(Image.open(BytesIO(lab.page.screenshot())).convert("RGB"))
        frames[0].save(
            HERE / "race.webp", save_all=True, append_images=frames[1:], duration=[140] * 49 + [2500], quality=80
        )

        lab.open(instance="expedition", variant="vertex-ak", beta=2, rho=0.1, cycles=8, pace=0).press("Run")
        lab.wait("finished")
        lab.tab("One ant")
        for _ in range(3):
            lab.page.get_by_role("slider", name="Pick").press("ArrowRight")
        lab.page.wait_for_timeout(2000)
        lab.page.screenshot(path=HERE / "one-ant.png")


if __name__ == "__main__":
    main()
