"""What a study of a lead showed, in words and digits, the same on the page and in the terminal."""

import io
import math

from dashboard.wording.gaps import unit_of_gaps
from dashboard.wording.text import number, short
from engine.display import counted
from engine.studies.exports import write_csv
from engine.studies.lead import Explanation, called

KEY = (
    "The loser is given one of the winner's differences at a time. A share is how much of the winner's lead in the "
    "mean gap the loser then makes up. Differences can overlap or act together, so the shares need not add up to 100%. "
    "The gap over the run is a mean from the first cycle to the last, so it is small if a run gets good early. "
    "p is from Wilcoxon's rank-sum test against the loser, with Holm's correction for the number of differences."
)


def title(found: Explanation) -> str:
    return (
        f"{called(found.winner)} against {called(found.loser)} on {short(found.winner.instance.name)}, "
        f"{counted(found.runs, 'run')} of each: gaps are measured from the {found.gap_from}, "
        f"{number(found.gap_from_value)}{unit_of_gaps(found.gap_from_value)}"
    )


def table_rows(found: Explanation) -> list[dict[str, str]]:
    return [
        {
            "setting": row["setting"],
            "gap %": _digits(row["gap"], "{:.3f}"),
            "gap over the run %": _digits(row["gap_over_run"], "{:.3f}"),
            "share of the lead": _digits(row["share"], "{:z,.0f}%"),
            "p": "<0.001" if row["p_value"] < 0.001 else _digits(row["p_value"], "{:.3f}"),
            "verdict": row["verdict"],
        }
        for row in found.rows()
    ]


def as_csv(found: Explanation) -> str:
    """The table with all its digits."""
    table = found.table
    cells = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    text = io.StringIO()
    write_csv([list(table), *cells], text)
    return text.getvalue()


def _digits(value: float, pattern: str) -> str:
    return "–" if math.isnan(value) else pattern.format(value)
