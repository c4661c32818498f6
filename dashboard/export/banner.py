"""A lesson's words on its page of the site. All stages are written out, and static/lesson.js shows one at a time."""

import re
from html import escape
from urllib.parse import urlencode

from dashboard.export.exhibits import Exhibit
from dashboard.lessons import Lesson
from dashboard.session.progress import answers_on_request
from dashboard.setups.link import to_link

_USUAL_ADDRESS = "http://127.0.0.1:8501/"


def banner(lesson: Lesson, exhibit: Exhibit, next_page: str) -> str:
    """`next_page` is the address of the next lesson, or nothing after the last."""
    stages = [_question(lesson)]
    for place, choice in enumerate(lesson.choices):
        stages.append(_stage("instruction", place, _instruction(lesson, choice, exhibit)))
        stages.append(_stage("answer", place, _answer(lesson, choice, exhibit)))
    stages.append(_stage("answer", -1, _answer(lesson, "", exhibit)))
    onward = f'<a class="onward" href="{escape(next_page)}">Next lesson</a>' if next_page else ""
    terms = "".join(f"<li>{_bold(sentence)}</li>" for sentence in lesson.terms)
    link = {} if lesson.bridge else to_link(lesson.setup)
    return f"""<header class="lesson" data-stage="question">
<div class="words" aria-live="polite">{"".join(stages)}</div>
<nav>
<button type="button" popovertarget="terms">Terms</button>
<a href="../index.html">All lessons</a>
<button type="button" class="again">Start over</button>
{onward}
</nav>
</header>
<aside id="terms" popover><ul>{terms}</ul>
<p><b>The question:</b> {escape(lesson.introduction)} {escape(lesson.question)}</p></aside>
<aside id="engine" popover>{way_to_run(link | {"lesson": lesson.name})}</aside>"""


def way_to_run(link: dict[str, str]) -> str:
    """How to get from a recording to the real thing. `link` holds the parameters of the page to open there."""
    address = f"{_USUAL_ADDRESS}?{urlencode(link)}" if link else _USUAL_ADDRESS
    return f"""<h2>Run antlab yourself</h2>
<p>These pages are recordings. To change a setting, try another instance or seed, or ask “Was it luck?”, you need antlab
itself, which runs on your own computer.</p>
<ol>
<li>Get the antlab folder from your teacher. You also need Python 3.11 or later.</li>
<li>In a terminal in that folder, type <code>pip install .</code> and then <code>antlab</code>.</li>
<li>While that runs, open <a href="{escape(address)}">{"this lesson" if link else "antlab"} on your computer</a>.</li>
</ol>"""


def _stage(name: str, choice: int, content: str) -> str:
    """`choice` is the place of the prediction that it goes with, or -1 for none."""
    return f'<div data-shown="{name} {choice}" hidden>{content}</div>'


def _question(lesson: Lesson) -> str:
    title = f"<b>{escape(lesson.title)}</b>"
    if lesson.introduction:
        title += f" · {escape(lesson.introduction)}"
    choices = "".join(f'<button type="button">{escape(choice)}</button>' for choice in lesson.choices)
    return f"""<div data-shown="question -1"><p>{title}</p>
<div class="question"><h1>{escape(lesson.question)}</h1><div class="choices">Predict: {choices}</div></div></div>"""


def _instruction(lesson: Lesson, prediction: str, exhibit: Exhibit) -> str:
    asked = f"<p><b>{escape(lesson.question)}</b> You predicted “{escape(prediction)}”.</p>"
    if exhibit.lacks:
        return f"{asked}<p>{escape(exhibit.lacks)} {_engine_button()}</p>"
    reveal = ' <button type="button" class="reveal">Show the answer</button>' if answers_on_request(lesson) else ""
    return f"{asked}<p>{escape(lesson.instruction)}{reveal}</p>"


def _answer(lesson: Lesson, prediction: str, exhibit: Exhibit) -> str:
    """As on the live page, the answer is not said of a run that contradicts it."""
    answer = f"<b>{escape(lesson.answer)}</b>"
    guess = f"You predicted “{escape(prediction)}”. " if prediction else ""
    if exhibit.exception:
        untypical = f"<b>this run is not typical</b>: {escape(exhibit.exception)}"
        verdict = f"{guess}The usual outcome is {answer}, but {untypical}. What usually happens:"
    elif prediction == lesson.answer:
        verdict = f"As you predicted: {answer}."
    else:
        verdict = f"{guess}The answer: {answer}."
    try_next = f"<b>Try next:</b> {escape(lesson.try_next)}"
    limit = f'<span class="small">{escape(exhibit.limit)}</span>'
    return f"<p>{verdict} {escape(lesson.notice)}</p><p>{try_next} {limit} {_engine_button()}</p>"


def _engine_button() -> str:
    return '<button type="button" class="link" popovertarget="engine">Run it yourself</button>'


def _bold(sentence: str) -> str:
    """The explanations of terms are antlab's own, and use no Markdown but bold."""
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(sentence))
