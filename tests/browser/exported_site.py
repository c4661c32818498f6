"""Takes a lesson of an exported site as a student would, for the tests and the benchmarks."""

from playwright.sync_api import expect

from dashboard.session.progress import answers_on_request


def predict(lab, lesson, choice):
    expect(lab.page.get_by_role("heading", name=lesson.question)).to_be_visible()
    expect(lab.page.get_by_text(lesson.notice).filter(visible=True)).to_have_count(0)
    lab.page.locator(".choices").get_by_role("button", name=choice, exact=True).click()


def reach_answer(lab, lesson):
    """Skips to the end of what the lesson watches. Returns the words of its answer."""
    if lesson.bridge:
        lab.press("Skip to the end")
    elif answers_on_request(lesson):
        lab.press("Show the answer")
    else:
        lab.press("Run")
        lab.reach(1)
        lab.rewind(lab.page.get_by_role("slider", name="Rewind").get_attribute("max"))
    expect(lab.page.locator(".lesson")).to_have_attribute("data-stage", "answer")
    return lab.page.locator(".lesson .words").inner_text()
