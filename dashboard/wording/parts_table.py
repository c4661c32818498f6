"""What switching each part off showed, in words and digits, the same on the page and in the terminal."""

import io
import math
from collections.abc import Sequence
from typing import Any

from engine.studies.exports import write_csv
from engine.studies.parts import Effect
from engine.studies.plan import Case

KEY = (
    "A gap is how far a run ends from the best value known for its instance, so lower is better. The change is that "
    "of the mean gap, with its 95% confidence interval. p is from Wilcoxon's signed-rank test against the whole "
    "variant, on runs with the same instance and seed, with Holm's correction for the number of parts."
)


def title(whole: Case, effects: Sequence[Effect]) -> str:
    if whole.open_ended:
        budget = f"at equal time: {whole.time_limit:g} s a run"
    elif whole.time_limit is None:
        budget = "at equal evaluations, however long they take"
    else:
        budget = f"for {whole.settings.cycles:,} cycles or {whole.time_limit:g} s, whichever ends first"
    return f"{whole.label} with each part switched off, {budget}. Gaps are measured from the {effects[0].gap_from}"


def table_rows(effects: Sequence[Effect]) -> list[dict[str, str]]:
    return [
        {
            "setting": effect.name,
            "runs": f"{len(effect.gaps):,}",
            "gap %": f"{effect.gap:.4f}",
            "change": _change(effect),
            "p": "–" if not effect.part else "<0.001" if effect.p_value < 0.001 else f"{effect.p_value:.3f}",
            "verdict": effect.verdict,
        }
        for effect in effects
    ]


def as_csv(effects: Sequence[Effect]) -> str:
    """The table with all its digits."""
    rows: list[list[Any]] = [["setting", "runs", "gap", "change", "margin", "p_value", "verdict", "gap_from"]]
    for one in effects:
        tested = [one.loss, one.margin, one.p_value] if one.part else [None] * 3
        rows.append([one.name, len(one.gaps), one.gap, *tested, one.verdict, one.gap_from])
    write_csv(rows, text := io.StringIO())
    return text.getvalue()


def _change(effect: Effect) -> str:
    if not effect.part:
        return "–"
    return f"{effect.loss:+z.4f}" + ("" if math.isnan(effect.margin) else f" ± {effect.margin:.4f}")
