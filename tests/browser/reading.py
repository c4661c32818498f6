"""Reads what the live view has drawn. Charts count from 0: profit, similarity, re-sampling, distance."""


def pictures(lab):
    """The charts and the heatmaps."""
    canvases = [*lab.view.locator(".chart canvas").all(), *lab.view.locator(".heat canvas").all()]
    return [canvas.evaluate("canvas => canvas.toDataURL()") for canvas in canvases]


def traces(lab, chart):
    return lab.view.locator(".axes").nth(chart).evaluate("axes => axes.data")


def axis_range(lab, chart):
    return lab.view.locator(".axes").nth(chart).evaluate("axes => axes.layout.xaxis.range")


def zoom(lab, chart):
    box, mouse = lab.view.locator(".nsewdrag").nth(chart).bounding_box(), lab.page.mouse
    mouse.move(box["x"] + 30, box["y"] + 20)
    mouse.down()
    mouse.move(box["x"] + 160, box["y"] + 120, steps=4)
    mouse.up()
    lab.shows("Zoom out")
    return axis_range(lab, chart)


def spy_on_canvas_text(lab):
    """From the next page load on, `canvas_text` has all that is written on a chart's canvas."""
    lab.page.add_init_script("""
        window.written = new Set();
        const fillText = CanvasRenderingContext2D.prototype.fillText;
        CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
            if (this.canvas.closest?.(".antlab .chart")) written.add(text);
            return fillText.call(this, text, ...rest);
        };""")


def canvas_text(lab):
    return set(lab.page.evaluate("[...written]"))
