"""`antlab --rules`, from the starter file to a saved run on another server."""

import shutil
from pathlib import Path

from playwright.sync_api import expect

from dashboard import cli
from engine import load_instance, solve
from tests.browser.harness import serving
from tests.browser.reading import traces

STARTER = Path(cli.__file__).with_name("starter_rules.txt").read_text("utf-8")
LINE = "return instance.profits / np.nanmax(share_of_room, axis=0)"
LINE_NUMBER = STARTER[: STARTER.index(LINE)].count("\n") + 1


def test_an_own_rule_races_is_corrected_and_is_saved_for_a_server_without_it(visit, server, tmp_path):
    file = tmp_path / "my_rules.py"
    file.write_text(STARTER.replace(LINE, "return profits"), "utf-8")
    with serving("--rules", str(file)) as own:
        lab = visit(own.url).open(instance="expedition", evaluations=120, pace=0)
        lab.race_against("own heuristic")
        expect(lab.view.locator(".label")).to_have_text(["Edge-AK", "Edge-AK, own heuristic"])
        lab.press("Run")
        lab.shows(f"failed at line {LINE_NUMBER} of my_rules.py")
        lab.shows("NameError: name 'profits' is not defined")
        lab.wait("finished")

        file.write_text(STARTER.replace(LINE, "return ]"), "utf-8")
        lab.shows("SyntaxError")
        assert lab.cycle == 4
        file.write_text(STARTER.replace(LINE, "return instance.profits"), "utf-8")
        lab.shows("You changed own heuristic")
        lab.press("Run")
        expect(lab.page.get_by_role("button", name="Run", exact=True)).to_be_disabled()
        expect(lab.view.locator(".story").last).to_contain_text("repeats")
        lab.wait("finished")
        result = solve(
            load_instance("expedition"), seed=1, evaluations=120, heuristic=lambda instance, ant: instance.profits,
            measures={"spread": lambda report: report.values.std()},
        )  # fmt: skip
        profits = lab.profits
        assert profits[1] == result.best_profit and traces(lab, 4)[1]["y"] == result.history.spread.tolist()
        lab.tab("Take it home")
        run = shutil.copy(lab.download("Save as JSON"), tmp_path / "run.json")

        lab.tab("Watch")
        lab.choose("instance", "Cover")
        lab.shows("to get the lowest value")
        lab.press("Step")
        lab.tab("Numbers")
        lab.shows("The ant picks component")

    other = visit(server.url).open()
    other.upload(run)
    other.shows("with the heuristic rule 'heuristic', unchanged")
    other.wait("finished")
    assert other.profits == profits and traces(other, 4)[1]["y"] == result.history.spread.tolist()
