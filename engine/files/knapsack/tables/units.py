"""Whether a capacity is in the unit of its column."""

import re
from collections.abc import Iterable

from engine.errors import InputError, Offer
from engine.files.sheets.amounts import amount, same_unit
from engine.files.sheets.words import words

_SIZES = (
    {"mg": 0.001, "g": 1, "dag": 10, "kg": 1000, "t": 10**6, "oz": 28.349523125, "lb": 453.59237},
    {"s": 1, "min": 60, "h": 3600, "day": 86_400, "week": 604_800},
    {"ml": 1, "cm3": 1, "cl": 10, "dl": 100, "l": 1000, "m3": 10**6},
    {"kb": 1, "mb": 1000, "gb": 10**6, "tb": 10**9},
    {"mm": 1, "cm": 10, "m": 1000, "km": 10**6},
    {"cent": 1, "$": 100},
    {"cent": 1, "€": 100},
    {"pence": 1, "£": 100},
)
_SCALES = {"thousand": 10**3, "lakh": 10**5, "million": 10**6, "crore": 10**7, "billion": 10**9}
_SCALE_SIGNS = {
    "thousand": r"(?<![\d,.])(?:1[,.]?)?000(?![\d,.])|\bk(?:eur|usd|gbp)?\b|\btsd\b|\bteur\b|\bmiles de\b",
    "million": r"[$€£] ?mm?\b|\bm ?(?:[$€£]|eur|usd)|\bmio\b|\bmn\b|\bmillones\b",
    "billion": r"[$€£] ?b\b|\bbn\b",
}


def _in(text: str) -> tuple[set[str], str]:
    """The known units in a heading or a label, and its scale: ({'$'}, 'thousand') for 'cost ($000)'."""
    text = text[:200].replace("_", " ")
    # Outside brackets a short word is a unit only at the end: 'weight g' has one, and 'min weight' has none.
    sure = " ".join([*re.findall(r"[(\[][^()\[\]]*", text), *words(text)[1:][-1:]])
    said = [same_unit(word) for word in re.findall(r"[^\W\d_]+[3³]?", sure) + re.findall(r"[^\W\d_]{4,}|[$€£]", text)]
    scales = [name for name, sign in _SCALE_SIGNS.items() if re.search(sign, text, re.IGNORECASE)]
    scales += [word for word in said if word in _SCALES]
    known = {word for word in said if any(word in sizes for sizes in _SIZES)}
    return (known - {"m"}, scales[0]) if scales else (known, "")


def check_capacity(heading: str, cell_units: Iterable[str], label: str, cell: str, value: float, total: float) -> None:
    """Ask rather than solve for a capacity that is out by a factor. `total` is the sum of the column."""
    own, own_scale = _in(f"{heading[:150]} ({' '.join(sorted(cell_units))})")
    stated, scale = _in(f"{label[:150]} ({re.sub(r'[0-9.,]{2,}|(?<![m])[0-9]', '', cell)})")
    if (found := amount(cell)) and found.unit and not (stated or scale):
        stated = {found.unit} - {same_unit(word) for word in words(heading.replace("(", " "))}  # of an unknown size
    units_differ = own and stated and not own & stated
    # A capacity without a scale may be meant in the column's, unless it then limits nothing.
    if not (units_differ or (scale != own_scale and (scale or value >= total))):
        return
    factors = [sizes[b] / sizes[a] for sizes in _SIZES for a in own & sizes.keys() for b in stated & sizes.keys()]
    factor = (factors[0] if factors else 0) if units_differ else 1
    converted = value * factor * _SCALES.get(scale, 1) / _SCALES.get(own_scale, 1)
    written = f"{label} {cell}".strip()[:60]
    raise InputError(
        f"The table mixes units: the column is {heading[:60]!r}, and its capacity is {written!r}. "
        "Give the capacity in the column's unit: ",
        Offer(capacities=float(f"{converted:.12g}") if factor else ...),
        ".",
    )
