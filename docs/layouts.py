"""Writes the list of layouts into files.md, from the readers' own entries: `python -m docs.layouts`."""

import textwrap
from pathlib import Path

from engine.files.kinds import layouts

PAGE = Path(__file__).with_name("files.md")
BEGIN, END = "<!-- From here on written by `python -m docs.layouts` -->\n", "<!-- End of the written part -->\n"


def described(name):
    layout = layouts()[name]
    words = textwrap.fill(f"**`{name}`.** {layout.title}. {layout.details}", 120)
    return f"{words}\n\n```text {name}\n{layout.example}\n```\n\n"


def up_to_date(page):
    return page[: page.index(BEGIN)] + BEGIN + "\n" + "".join(map(described, layouts())) + page[page.index(END) :]


if __name__ == "__main__":
    PAGE.write_text(up_to_date(PAGE.read_text("utf-8")), "utf-8", newline="\n")
