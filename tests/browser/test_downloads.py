"""A download takes one click, whatever the page is doing."""

from playwright.sync_api import expect

from tests.browser.slow_network import SlowNetwork


def test_a_click_that_crosses_a_redraw_downloads_the_file(lab):
    network = SlowNetwork(lab.page)
    lab.page.goto(f"{lab.url}instances")
    lab.shows("Tightness")
    with network.redraw_held():
        lab.page.get_by_text("Paste", exact=True).click()
    lab.page.wait_for_timeout(200)  # Streamlit clears its files just after it ends a redraw
    with lab.page.expect_download() as download:
        lab.page.get_by_role("button", name="OR-Library").click()
        network.catch_up()
    assert download.value.suggested_filename == "cb-5x100.txt"
    assert "100 5" in download.value.path().read_text("utf-8")


def test_a_download_that_fails_says_so_and_can_be_tried_again(lab):
    lab.page.goto(f"{lab.url}instances")
    button = lab.page.get_by_role("button", name="OR-Library")
    lab.page.route("**/antlab/download/*", lambda route: route.abort(), times=1)
    button.click()
    expect(lab.page.locator("[data-fault]")).to_have_attribute("data-fault", "The server cannot be reached. Try again.")
    with lab.page.expect_download():
        button.click()
    expect(lab.page.locator("[data-fault]")).to_have_count(0)
