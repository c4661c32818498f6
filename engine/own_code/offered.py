"""What the file of `--rules` offers to flags, links and stored files. problems/own/rules_file.py reads it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from engine.colony.rules.rule import OwnRuleName
from engine.measures.table import Measure


@dataclass(frozen=True)
class RulesFile:
    """What a file offers.

    A function is a rule if its name is that of a decision, such as `heuristic`, or begins or ends with it, such as
    `heuristic_dense` or `dense_heuristic`. A heuristic may be a NumPy array too. `measures` is a dict of functions. A
    problem is an object of a subclass of `Problem` or `Choices`, or such a class that needs no arguments.
    """

    rules: dict[str, dict[str, OwnRuleName]] = field(default_factory=dict)  # by decision, then by "own:name"
    measures: tuple[Measure, ...] = ()
    problems: dict[str, Any] = field(default_factory=dict)  # their instances, by name
    path: Path | None = None
    made_by: dict[str, str] = field(default_factory=dict)  # for each problem, the file's Python for it: "Cover()"

    def rule(self, decision: str, name: str) -> OwnRuleName | None:
        return self.rules.get(decision, {}).get(name if name.startswith("own:") else f"own:{name}")


_offered = RulesFile()


def offered() -> RulesFile:
    """What names in flags, links and stored files may refer to. Empty unless the command was given a file."""
    return _offered


def offer(file: RulesFile) -> None:
    global _offered
    _offered = file
