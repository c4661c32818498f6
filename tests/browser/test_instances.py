import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine import Instance, read_instances
from engine.files.knapsack.writing import to_orlib
from engine.files.writing import to_csv
from engine.problems.knapsack.generate import chu_beasley
from tests.browser import harness
from tests.engine.files.test_pointing import FIVE, WORKING
from tests.engine.files.test_tables import workbook

KIT = Instance([60, 100, 120], [10, 20, 30], 50, item_names=["tent", "bag", "stove"])


def arrive(lab):
    lab.page.goto(lab.url + "instances")
    lab.shows("LP bound")
    return lab


def upload(lab, name, data):
    lab.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def answer(lab, holds):
    lab.page.locator(".st-key-instances-holds").get_by_text(holds, exact=True).click()


def cell(lab, name):
    return lab.page.locator(f".antlab-cells [data-cell={name}]")


def reads(lab, label, value):
    metric = lab.page.get_by_test_id("stMetric").filter(has_text=label)
    expect(metric.get_by_test_id("stMetricValue")).to_have_text([value])  # a list waits out a redraw's stale copy


def download(lab, name):
    return read_instances(lab.download(re.compile(f"{name}$")))


def type_in_grid(lab, text):
    """Into the last cell of the first row of the grid that is showing."""
    grid, editor = lab.page.locator("[data-testid=stDataFrame]:visible").first, lab.page.locator("input.gdg-input")
    for _ in range(60):  # the grid is a canvas, which takes clicks only once it has painted
        grid.click(position={"x": grid.bounding_box()["width"] - 40, "y": 49})
        lab.page.wait_for_timeout(500)
        if editor.is_visible():
            break
    editor.fill(text)
    lab.page.wait_for_timeout(500)
    editor.press("Enter")


def test_a_pasted_table_is_completed_edited_proven_and_run(lab):
    arrive(lab).page.get_by_text("Paste", exact=True).click()
    lab.page.get_by_role("textbox").fill("tent\t10\t60\nbag\t20\t100\nstove\t30\t120")
    lab.press("Read")
    lab.shows("What does the file hold?")
    answer(lab, "Items")
    lab.press("column 3")
    lab.type("Capacity for column 2", 50)
    reads(lab, "LP bound", "240")
    assert download(lab, "CSV") == download(lab, "OR-Library") == [KIT]

    type_in_grid(lab, "20")
    reads(lab, "LP bound", "220")
    lab.tab("Capacities")
    type_in_grid(lab, "60")
    reads(lab, "LP bound", "250")

    reads(lab, "Optimum, proven", "220")
    lab.press("Use in the live view")
    lab.wait("ready")
    lab.press("Step")
    lab.reach(1)
    assert lab.profits == [220]
    lab.shows("equal to the optimum")


def test_a_table_of_distances_is_pointed_at_in_a_sheet_with_working_all_round_it(lab):
    upload(arrive(lab), "working.xlsx", workbook(Working=WORKING))
    lab.shows("What does the file hold?")
    answer(lab, "Distances")
    lab.shows("A table of distances is square")
    cell(lab, "C4").drag_to(cell(lab, "G8"))
    reads(lab, "Optimum, proven", "72")
    expect(lab.page.get_by_role("textbox", name="Cells to read")).to_have_value("C4:G8")
    expect(lab.page.locator(".antlab-cells [data-role=distances]")).to_have_count(25)
    expect(cell(lab, "H4")).to_have_attribute("data-role", "")
    expect(lab.page.locator(".antlab-map circle")).to_have_count(5)
    assert download(lab, "CSV") == [FIVE]


def test_a_proof_by_highs_reaches_the_live_view(lab):
    rows = "".join(f"{profit},2\n" for profit in range(1, 1002))  # too many to be solved unasked
    upload(arrive(lab), "long.csv", f"profit,weight\n{rows}capacity,5\n".encode())
    reads(lab, "LP bound", "2,500.5")
    lab.press("Use in the live view")
    lab.wait("ready")
    lab.press("Step")
    lab.shows("below the LP bound")
    lab.go("Instances")
    lab.page.get_by_role("button", name="Ask HiGHS").first.click()
    lab.page.get_by_text("For up to 60 s").click()
    reads(lab, "Optimum, proven", "2,001")
    lab.go("Live")
    expect(lab.view.locator(".gap")).to_contain_text("the optimum")


def test_a_bad_file_loses_nothing_and_an_ambiguous_one_takes_a_layout(lab):
    upload(arrive(lab), "two.txt", b"2\n1 1 0\n4 1 1\n2 1 0\n5 6 1 1 2\n")
    lab.choose("instances-index", "1: two.01")
    reads(lab, "LP bound", "11")
    upload(lab, "either.txt", b"1 2 3 4 5 4 4 4")
    lab.shows("The numbers can be read in the layout")
    reads(lab, "LP bound", "11")
    lab.choose("instances-layout", "sac94")
    reads(lab, "LP bound", "4.75")


def test_names_stay_text(lab):
    names = ["<img src=x onerror=alert(1)>", "<b>b</b>", "**a** :red[b]"]
    table = to_csv(Instance([1, 5, 9], [1, 5, 9], 9, item_names=names, resource_names=["[a](b) $x$"]))
    upload(arrive(lab), "_a_ `b` <i>.csv", table)
    expect(lab.page.get_by_role("heading")).to_have_text("_a_ `b` <i>")
    expect(lab.page.locator(".textpoint").get_by_text("<b>b</b>", exact=True)).to_be_visible()
    lab.shows("'[a](b) $x$' with capacity 9")
    upload(lab, "bad.csv", table.replace(b",9,9", b",9,x"))
    expect(lab.page.get_by_test_id("stAlert").first).to_contain_text("[a](b) $x$")
    assert lab.page.get_by_test_id("stMain").locator("img, a, code, .katex").count() == 0
    expect(lab.page.get_by_test_id("stDataFrame").first).to_be_visible()
    lab.page.get_by_test_id("stDataFrame").first.hover()
    expect(lab.page.get_by_role("button", name="Search").first).to_be_visible()
    assert lab.page.get_by_role("button", name="Download as CSV").count() == 0


@pytest.mark.parametrize(("items", "resources"), [(10_000, 1), (2_500, 100)])
def test_a_large_instance_runs_and_can_be_stopped(lab, items, resources):
    upload(arrive(lab), "large.txt", to_orlib(chu_beasley(items, resources)))
    reads(lab, "Items", f"{items:,}")
    lab.press("Use in the live view")
    lab.wait("ready")
    lab.press("Run")
    lab.reach(1)
    lab.press("Pause")
    lab.wait("paused")
    assert lab.profits[0] > 0


def test_in_a_class_uploads_are_private_and_capped_and_nobody_can_fetch(visit, tmp_path):
    with harness.serving(env={"ANTLAB_CLASS": "1", "ANTLAB_LIBRARY": str(tmp_path)}) as server:
        first = arrive(visit(server.url))
        upload(first, "private.csv", to_csv(KIT))
        reads(first, "Items", "3")
        upload(first, "large.txt", to_orlib(chu_beasley(1_001, 1)))
        first.shows("allows each visitor 1,000 items")
        second = arrive(visit(server.url))
        reads(second, "Items", "100")
        second.page.get_by_text("Library", exact=True).click()
        second.shows("Whoever runs this server")
        assert second.page.get_by_role("button", name="Fetch").count() == 0
        for lab in (first, second):
            lab.page.close()


def test_a_file_opened_on_the_live_page_shows_its_doubt_and_leads_to_the_other_reading(lab):
    lab.open().upload(Path(__file__).parents[1] / "fixtures/cases/weight-first-plausible.in")
    lab.shows("The profit was taken to come before the weight")
    lab.press("Read it another way")
    lab.press(re.compile("^Profit column:.* 2$"))
    lab.shows("The profit is column 2")
    lab.press("Use in the live view")
    lab.wait("ready")
    lab.upload({"name": "kit.csv", "mimeType": "text/csv", "buffer": b"item,profit,weight\na,1,2\nb,3,4\n"})
    lab.shows("kit.csv was not opened")
    lab.press("Read it another way")
    expect(lab.page.get_by_role("spinbutton", name="Capacity for weight")).to_be_visible()
