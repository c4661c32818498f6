"""Which layout a file is in.

An error may blame the file only under a layout that a marker proves or the user chose. Any other layout is a guess.
A guess that reads the whole file is taken, and one that fails leads to the question of what the file holds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.errors import InputError, LimitError, Message, Offer, unknown
from engine.files.choices import FileChoices
from engine.files.kinds import FILE_KINDS, answers, layouts
from engine.files.layout import Draft, Fit, Found, Layout
from engine.files.question import ask, shape
from engine.files.source import Source
from engine.files.understanding import Reading


@dataclass(frozen=True)
class Detected:
    layout: Layout
    problems: Sequence[Found]
    holds: tuple[str, ...]  # the layout's, or those of the one that read what it unpacked
    doubts: Sequence[str] = ()


def detect(source: Source) -> Detected:
    """The layout and the problems in it."""
    choices = source.choices
    if choices.holds is not None and choices.holds not in answers():
        raise unknown("answer", choices.holds, answers())
    if choices.layout is None:
        return _Search(source).result()
    if choices.layout not in layouts():
        raise unknown("layout", choices.layout, layouts())
    return _read(layouts()[choices.layout], source)


def answer_in(choices: FileChoices) -> str | None:
    """What the user says that the file holds: outright, or by a choice that applies to one answer only."""
    if choices.holds:
        return choices.holds
    for keyword in sorted(choices.given):
        having = [answer.name for answer in answers().values() if keyword in answer.keywords]
        if len(having) == 1:
            return having[0]
    return None


def _read(layout: Layout, source: Source) -> Detected:
    found = layout.read(source)
    if isinstance(found[0], Source):
        return replace(detect(found[0]), layout=layout)
    problems = [each if isinstance(each, Reading | Draft) else Reading(each) for each in found]
    return Detected(layout, problems, layout.holds)


class _Search:
    """The layouts' claims on one file, and what came of trying them."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._answer = answer_in(source.choices)
        self._fits: dict[Layout, Fit] = {}
        self._tried: dict[Layout, Detected | InputError] = {}

    def result(self) -> Detected:
        # Where two are certain, a format with keywords comes before a table, and a later kind before an earlier.
        every = [layout for kind in reversed(FILE_KINDS) for layout in kind.layouts]
        for layout in sorted(every, key=lambda layout: layout.in_cells):
            fit = self._fit(layout)
            if fit is Fit.CERTAIN and not layout.in_cells:
                return _read(layout, self._source)
            if fit is not Fit.NO:
                self._fits[layout] = fit
        if chosen := self._marked() or self._best_guess():
            return self._with_rivals(chosen)
        return self._by_answer()

    def _fit(self, layout: Layout) -> Fit:
        if self._answer is None or self._answer in (layout.holds or [self._answer]):
            return layout.recognise(self._source)
        if self._source.choices.holds or layout.in_cells:
            return Fit.NO
        # A format's own keywords outweigh an answer that was only implied.
        return Fit.CERTAIN if layout.recognise(self._source) is Fit.CERTAIN else Fit.NO

    def _having(self, *fits: Fit) -> list[Layout]:
        return [layout for fit in fits for layout in self._fits if self._fits[layout] is fit]

    def _marked(self) -> Layout | None:
        return next(iter(self._having(Fit.CERTAIN)), None)

    def _try(self, layout: Layout) -> Detected | InputError:
        if layout not in self._tried:
            try:
                self._tried[layout] = _read(layout, self._source)
            except InputError as error:
                self._tried[layout] = error
        return self._tried[layout]

    def _gives_instance(self, layout: Layout) -> bool:
        """Whether the layout reads the file with no further choice."""
        found = self._try(layout)
        if isinstance(found, InputError):
            return False
        try:
            if isinstance(found.problems[0], Draft):
                found.problems[0].reading(self._source.choices)
        except InputError:
            return False
        return True

    def _reads(self, layout: Layout) -> bool:
        """Bare numbers bear a guess out by their count. Almost any cells make a table, so a table must do more."""
        if layout.in_cells and self._answer is None:
            return self._gives_instance(layout)
        return isinstance(self._try(layout), Detected)

    def _best_guess(self) -> Layout | None:
        for fits in ((Fit.LIKELY, Fit.POSSIBLE), (Fit.SECOND_CHOICE,)):
            if fitting := list(filter(self._reads, self._having(*fits))):
                self._check_alone(fitting)
                return fitting[0]
        if self._answer is None and self._having(Fit.LIKELY):
            return None
        return next(filter(self._reads, self._having(Fit.LAST_RESORT)), None)

    def _check_alone(self, fitting: list[Layout]) -> None:
        alike = [layout for layout in fitting if layout.holds == fitting[0].holds]
        if len(alike) > 1:
            first, second = alike[:2]
            raise InputError(
                f"The numbers can be read in the layout {first.name!r} ({first.title}) or {second.name!r} "
                f"({second.title}). Choose ",
                Offer(layout=first.name),
                " or ",
                Offer(layout=second.name),
                ".",
            )

    def _with_rivals(self, chosen: Layout) -> Detected:
        """The reading, with a doubt for each other thing that the same file can be."""
        others = [layout for layout in self._fits if layout.holds and set(layout.holds).isdisjoint(chosen.holds)]
        if self._fits[chosen] is Fit.CERTAIN:
            others = [layout for layout in others if layout.in_cells and self._fits[layout] <= Fit.POSSIBLE]
        rivals = dict.fromkeys(layout.holds[0] for layout in filter(self._gives_instance, others) if chosen.holds)
        if rivals and not self._gives_instance(chosen):
            raise ask(self._seen())
        found = self._try(chosen)
        if isinstance(found, InputError):
            raise found
        doubts = [
            Message(f"The file can also be read as {answers()[name].phrase}. For that, choose ", Offer(holds=name), ".")
            for name in rivals
        ]
        if self._fits[chosen] is Fit.LAST_RESORT:
            doubts += self._resemblance()
        return replace(found, doubts=[*found.doubts, *doubts])

    def _by_answer(self) -> Detected:
        if self._answer is None:
            raise ask(self._seen())
        if self._resemblance():
            raise InputError(self._seen())
        return _read(layouts()[answers()[self._answer].layout], self._source)

    def _seen(self) -> Message:
        """What is true of the file whatever it holds."""
        what = "block" if self._source.block else "file"
        remarks = [remark for kind in FILE_KINDS for remark in kind.remarks(self._source)]
        parts: list[str] = [f"antlab cannot tell how to read this {what}. {shape(self._source)}"]
        for remark in remarks or self._resemblance():
            parts += [" ", remark]
        return Message(*parts)

    def _resemblance(self) -> list[Message]:
        """The layout that the first lines suggest, although the file as a whole does not fit it."""
        for layout in self._having(Fit.LIKELY, Fit.LAST_RESORT):
            failure = self._tried.get(layout)
            if isinstance(failure, LimitError):
                return [Message(f"If it is in the layout {layout.name!r}, it is too large: ", failure)]
            if isinstance(failure, InputError) and not layout.in_cells:
                said = f"If it is meant to be in the layout {layout.name!r}, choose "
                return [Message(said, Offer(layout=layout.name), " to see where it departs from that.")]
        return []
