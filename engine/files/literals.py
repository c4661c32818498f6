"""Names, numbers and brackets as JSON, Python, C, R, MATLAB, MiniZinc and YAML write them. Nothing is evaluated."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from engine.errors import InputError, LimitError
from engine.files.sheets.amounts import Stored
from engine.files.stream import is_number
from engine.limits import MAX_ITEMS

_STRING = r""""(?:[^"\\\n]|\\.){0,500}"|'(?:[^'\\\n]|\\.){0,500}'"""
_NAME = r"[^\W\d][\w .<>/'’#-]{0,60}(?:\[\w*\][\w ]{0,40}|\([^()\n:=,]{0,20}\)){0,2}"
_BECOMES = r"(?::[ \t]*(?:int|float|[lL]ist[\w\[\]]*)[ \t]*=|:=|<-|=>|[:=])(?!=)"
KEY = rf"(?P<key>{_STRING}|{_NAME}|\d{{1,9}}(?= ?:))[ \t]*{_BECOMES}"
_TOKEN = re.compile(
    rf"(?P<comment>(?:\#|//|%).*|/\*(?s:.*?)\*/)|{KEY}|(?P<text>{_STRING})"
    r"|(?P<numbers>\[[-+\d.,;|eE\s]*\])"
    r"|(?P<open>(?:np\.|numpy\.)?(?:array|c|list|tuple|dict|[A-Z]\w*)?\(|(?:new \w+\[\] ?)?\{|\[)|(?P<close>[\])}])"
    r"|(?P<number>[-+]?[$€£]?(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?: ?(?:[€$£]|[^\W\d]{1,10}\b(?![\w ]*[:=(])))?)"
    r"|(?P<end>[\n;])|(?P<gap>[,|]|- )|(?P<word>[^\W\d][\w'’-]*(?: [^\W\d][\w'’-]*\b(?! ?[:=]))*)|(?P<other>\S)"
)
_WITH_COMMA = re.compile(r"[ \t]*([$€£]?\d+(?:,\d+|(?:,\d{3})+\.?\d*)(?: ?[^\s\d,]{1,10})?)[ \t]*(?=\n|\Z)")
_DEEPEST = 20
_MOST_ENTRIES = 10 * MAX_ITEMS


class Formula(str):
    """Something that only running it would turn into a number."""


@dataclass
class Group:
    """What a pair of brackets holds, or the whole file: values in order, each with its name or ''."""

    entries: list[tuple[str, "Group | str"]] = field(default_factory=list)

    @property
    def keyed(self) -> bool:
        return any(key for key, _ in self.entries)

    @property
    def flat(self) -> bool:
        return all(isinstance(value, str) for _, value in self.entries)

    def cells(self) -> Iterator[tuple[str, str]]:
        """Every value at any depth, with the names that lead to it."""
        for key, value in self.entries:
            inner = value.cells() if isinstance(value, Group) else [("", value)]
            yield from ((f"{key} {path}".strip(), cell) for path, cell in inner)


def parse(text: str) -> Group:
    return _Parser(text).group(0)


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._at = 0

    def group(self, depth: int) -> Group:
        """Up to the closing bracket. A name takes the values up to the next name or the end of its line."""
        if depth > _DEEPEST:
            raise InputError(f"The brackets are nested past the limit of {_DEEPEST}.")
        group = Group()
        key = ""
        values = list[Group | str]()
        new_line = False

        def finish() -> None:
            nonlocal key, values
            if not key:
                group.entries += [("", value) for value in values]
            elif any(isinstance(value, Formula) for value in values):
                group.entries.append((key, Formula("a formula")))
            else:
                group.entries.append((key, values[0] if len(values) == 1 else Group([("", each) for each in values])))
            key = ""
            values = []

        while (token := _TOKEN.search(self._text, self._at)) and (kind := token.lastgroup) != "close":
            self._at = token.end()
            if kind == "key":
                name = token["key"].strip()
                if key and not values and not new_line and " " in name and name[0] not in "\"'":
                    before, _, name = name.rpartition(" ")  # name=red lamp weight=6
                    values.append(before)
                finish()
                key = _unquoted(name)
                new_line = False
                if not depth and (whole := _WITH_COMMA.match(self._text, self._at)):
                    values = [whole[1]]
                    self._at = whole.end()
            elif kind == "end":
                new_line = True
            elif kind not in ("comment", "gap"):
                # Only bare numbers, or a value that has yet to begin, go on in the next line.
                goes_on = kind in ("number", "numbers") and all(
                    isinstance(last, Group) == (kind == "numbers") for last in values[-1:]
                )
                if key and new_line and not goes_on and (values or kind in ("word", "other")):
                    finish()
                values.append(self._value(token, depth))
                new_line = False
            if max(len(values), len(group.entries) if depth else 0) > MAX_ITEMS or len(group.entries) > _MOST_ENTRIES:
                raise LimitError(f"A list is past the limit of {MAX_ITEMS:,} items.")
        if not token and depth:
            raise InputError("The file is cut off before a closing bracket.")
        self._at = token.end() if token else len(self._text)
        finish()
        if token and not depth:
            raise InputError(f"Line {self._text.count(chr(10), 0, self._at) + 1} closes a bracket that is not open.")
        return group

    def _value(self, token: re.Match[str], depth: int) -> Group | str:
        match token.lastgroup:
            case "open":
                called = self._text[token.start() - 1 : token.start()].isalnum()  # such as range(5) or w[0]
                group = self.group(depth + 1)
                if called:
                    return Formula()
                return (
                    group.entries[0][1]
                    if token[0].endswith("(") and len(group.entries) == 1 and not group.keyed
                    else group
                )
            case "numbers" if not self._text[token.start() - 1 : token.start()].isalnum():
                rows = [
                    row.replace(",", " ").split(None, MAX_ITEMS + 1)
                    for row in re.split(r"[;|]", token[0][1:-1], maxsplit=MAX_ITEMS + 2)
                ]
                if max(len(rows) - 2, *map(len, rows)) > MAX_ITEMS:
                    raise LimitError(f"A list is past the limit of {MAX_ITEMS:,} items.")
                groups = [Group([("", _cell(word)) for word in row]) for row in rows if row]
                return groups[0] if len(groups) == 1 else Group([("", group) for group in groups])
            case "other" | "numbers":
                return Formula()
            case "text":
                return _unquoted(token[0])
        return _cell(token[0])


def _cell(word: str) -> str:
    return Stored(word.replace("_", "")) if is_number(word) and not word.isalpha() else word


def _unquoted(text: str) -> str:
    if text[0] not in "\"'":
        return text
    text = re.sub(r"\\u([0-9a-fA-F]{4})|\\(.)", lambda found: found[2] or chr(int(found[1], 16)), text[1:-1])
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
