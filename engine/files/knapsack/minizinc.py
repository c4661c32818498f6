"""MiniZinc data for the multi-knapsack model: N items, M constraints, profits c, weights a, capacities b."""

import re

import numpy as np

from engine.errors import InputError, within
from engine.files.source import Source
from engine.files.stream import Stream, stated
from engine.limits import check_size
from engine.problems.knapsack.instance import Instance

SIZE = re.compile(r"\b[NM][ \t]*=[ \t]*\d+[ \t]*;")
_COMMENT = re.compile(r"%.*|/\*(?s:.*?)(?:\*/|\Z)")
_ASSIGNMENT = re.compile(r"\b(\w+)\s*=([^;]*)")
_PUNCTUATION = re.compile(r"[\[\]|,)]")


def read_minizinc(source: Source) -> list[Instance]:
    text = source.text
    if "%" in text or "/*" in text:
        text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    found = {match[1]: match for match in _ASSIGNMENT.finditer(text)}

    def value(name: str) -> Stream:
        if name not in found:
            raise InputError(f"The MiniZinc data lacks {name}. It needs N, M, c (the profits), a and b.")
        start, end = found[name].span(2)
        start = max(start, text.find("[", start, end))  # past array2d(1..M, 1..N,
        return Stream(text[start:end], text.count("\n", 0, start) + 1, ignore=_PUNCTUATION)

    def array(name: str, count: int) -> np.ndarray:
        numbers = value(name)
        with within(f"In {name}"):
            values = numbers.take(count, "the list")
            numbers.finish(f"the {count:,} that N and M call for")
            if "]" not in found[name][2]:
                raise InputError("The file is cut off before the closing bracket.")
        return values

    n = value("N").items()
    m = value("M").count("constraints")
    check_size(n, m)
    profits = array("c", n)
    weights = array("a", m * n).reshape(m, n)
    capacities = array("b", m)
    rows = found["a"][2].split("|")[1:-1]
    if any(len(row.replace(",", " ").split()) not in (0, n) for row in rows):
        raise InputError(f"Each row of a must have N = {n} weights.")
    optimum = stated(value("z").number("z")) if "z" in found else None
    return [Instance(profits, weights, capacities, best_known=optimum)]
