"""The two questions at the end of a race, each one click from its answer."""

from playwright.sync_api import expect


def test_a_race_ends_with_two_questions_and_each_gets_a_sentence_a_chart_and_a_study(lab):
    lab.open(instance="cb-5x100", variant="random", cycles=2, pace=0, b_variant="greedy", b_cycles=2, b_rho=0.5)
    lab.press("Run")
    lab.wait("finished")
    dialog = lab.page.get_by_role("dialog")
    answer = dialog.locator(".antlab-answer:not(.unfinished)")

    lab.press("Was it luck?")
    expect(answer).to_contain_text("It was not luck")
    expect(dialog.locator(".point")).to_have_count(2 * 20)
    lab.page.keyboard.press("Escape")
    expect(dialog).to_have_count(0)

    lab.press("Why did B win?")
    expect(answer).to_contain_text("B leads A mainly by its β of 5")
    lab.press("Open the full study")
    lab.shows("80 of 80 runs, finished")
    expect(lab.page.get_by_role("cell", name="A + β 5")).to_be_visible()
