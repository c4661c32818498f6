"""A number as a person writes it in a cell: 1,234.5 or 1 234,5, perhaps with a currency or a unit."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from engine.errors import InputError, Message, Offer

_CURRENCY = r"[A-Z]{0,2}[$€£¥₹₩₽₺]|USD|EUR|GBP|CHF|JPY|CNY|INR|Rs\.?|Rp\.?|kr\.?"
_AMOUNT = re.compile(
    rf"(?:(?:≤|<=)\s*)?(?P<sign>[-+]?)(?P<currency>{_CURRENCY})?\s*(?P<late_sign>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,'’\s]*\d)?\.?)(?P<exponent>[eE][-+]?\d+)?"
    r"\s*(?P<unit>[$€£¥₹₩₽₺%]|[^\W\d_]{1,10}[23.]?)?"
)
_WITH_POINT = re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?")
_OTHER_MARK = str.maketrans(".,", ",.")
_WIDE = str.maketrans("．，－−", ".,--")
# A cell may leave out one of these units. It may not leave out the k of 5k.
_OPTIONAL_UNIT = re.compile(rf"{_CURRENCY}|kg|g|lb|oz|t|l|ml|cm3?|m3|h|hr|hour|min|day|kcal|pt", re.IGNORECASE)
_SPELLINGS = {
    "€": "eur euro",
    "$": "usd dollar",
    "£": "gbp",
    "g": "gram gramme gramm gr г",
    "kg": "kilo kilogram kilogramme kilogramm кг",
    "t": "ton tonne",
    "lb": "pound",
    "oz": "ounce",
    "l": "litre liter",
    "ml": "millilitre milliliter",
    "s": "sec second",
    "min": "minute minuten minuto",
    "h": "hr hour heure hora stunden std",
}
_SAME_UNIT = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
CHOOSE_A_MARK = Message("Choose ", Offer(decimal="."), " or ", Offer(decimal=","), ".")


class Stored(str):
    """A number that a workbook stored as one, so that its point is certainly a decimal point."""


class CellNumber(NamedTuple):
    values: dict[str, float]  # under each decimal mark that the digits allow
    unit: str


def amount(cell: str) -> CellNumber | None:
    if isinstance(cell, Stored):
        return CellNumber(dict.fromkeys(".,", float(cell)), "")
    found = _AMOUNT.fullmatch(cell.translate(_WIDE)) if len(cell) < 60 else None
    if not found:
        return None
    sign = "-" if "-" in (found["sign"], found["late_sign"]) else ""
    values = {
        mark: float(sign + re.sub(r"[^\d.]", "", digits) + (found["exponent"] or ""))
        for mark, digits in ((".", found["digits"]), (",", found["digits"].translate(_OTHER_MARK)))
        if _WITH_POINT.fullmatch(digits)
    }
    if found["currency"] in ("$", "£", "¥") and "." in values and "," in found["digits"]:
        values = {".": values["."]}  # $1,200 is never a dollar and twenty cents
    return CellNumber(values, same_unit(found["unit"] or found["currency"] or "")) if values else None


def is_amount(cell: str) -> bool:
    return cell.replace(".", "", 1).isdecimal() or amount(cell) is not None


def value_of(cell: str, mark: str = "") -> float:
    """A cell's number, or NaN. Without a decimal mark, any that fits will do."""
    if cell.isdecimal():
        return float(cell)
    found = amount(cell)
    return found.values.get(mark or next(iter(found.values)), math.nan) if found else math.nan


def signed(cell: str) -> str:
    """An accountant writes -40 as (40)."""
    return f"-{cell[1:-1]}" if cell.startswith("(") and cell.endswith(")") else cell


def same_unit(unit: str) -> str:
    """One spelling for each unit."""
    unit = unit.casefold().rstrip(".").replace("³", "3").replace("²", "2")
    unit = unit.removesuffix("s") if len(unit) > 2 else unit
    return _SAME_UNIT.get(unit, unit)


def check_units(amounts: Iterable[CellNumber], declared: Iterable[str], place: str) -> None:
    """Refuse amounts that are not all in one unit. `declared` are the units that headings name."""
    units = {found.unit for found in amounts if any(found.values.values())}
    named = {same_unit(unit) for unit in declared if _OPTIONAL_UNIT.fullmatch(same_unit(unit))}
    units |= named
    if all(_OPTIONAL_UNIT.fullmatch(unit) for unit in units if unit):
        units.discard("")
    if len(units) > 1:
        listed = " and ".join(repr(unit) if unit else "none" for unit in sorted(units, reverse=True)[:3])
        raise InputError(f"{place} mixes units: {listed}. Write its numbers in one unit.")


def decimal_mark(amounts: Iterable[CellNumber], usual: str) -> str:
    """The mark that the unmistakable numbers use, `usual` if there are none, or '' if they disagree."""
    marks = {next(iter(found.values)) for found in amounts if len(found.values) == 1}
    return "" if len(marks) > 1 else next(iter(marks), usual)


def out_of_scale(cells: Iterable[str]) -> bool:
    """Whether a column has a number like 1,250 among plain ones so small that its comma may be a decimal mark."""
    found = {cell: amount(cell) for cell in set(cells)}
    plain = [max(a.values.values()) for cell, a in found.items() if a and "," not in cell]
    return 0 < max(plain, default=0) < 20 and any("," in cell for cell in found)


def value(cell: str, found: CellNumber, mark: str) -> float:
    """The number in a cell. The error completes a sentence that starts with the cell's place."""
    readings = set(found.values.values())
    if len(readings) > 1 and not mark:
        raise InputError(
            f"is {cell!r}, which is {found.values['.']:g} with a decimal point and {found.values[',']:g} "
            "with a decimal comma. ",
            CHOOSE_A_MARK,
        )
    number = readings.pop() if len(readings) == 1 else found.values[mark]
    # A script or a formula makes 1.2000000000000002 of 12 * 0.1. Spreadsheets keep 15 digits, which hides that.
    return number if number.is_integer() else float(f"{number:.15g}")
