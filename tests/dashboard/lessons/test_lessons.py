"""Reading lesson files, and what the shipped ones must offer a newcomer."""

import re
from pathlib import Path

import pytest

from dashboard import lessons as package
from dashboard.lessons import WATCHES, lessons, read_lesson
from dashboard.lessons.terms import explanations
from dashboard.live.config import MODES
from dashboard.setups.caps import CLASS_VARIABLE
from engine import InputError

SHIPPED = {path.stem[3:]: path.read_text("utf-8") for path in sorted(Path(package.__file__).parent.glob("*.toml"))}
GOOD, BRIDGE = SHIPPED["pheromone"], SHIPPED["bridge"]


def test_the_lessons_begin_with_the_ants():
    assert list(lessons()[0])[:5] == ["bridge", "be-the-ant", "one-ant", "one-cycle", "pheromone"]
    assert {"", *WATCHES} == MODES.keys()


def test_every_lesson_is_within_the_caps_of_a_class(monkeypatch, tmp_path):
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    monkeypatch.setenv("ANTLAB_LESSONS", str(tmp_path))
    assert list(lessons()[0]) == list(SHIPPED)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_lesson_names_each_greek_letter_where_it_first_uses_it(name):
    lesson = read_lesson(name, SHIPPED[name])
    assert lesson.introduction and lesson.instruction
    parts = [lesson.introduction, lesson.question, *lesson.choices, lesson.instruction, lesson.notice, lesson.try_next]
    text = " ".join([lesson.title, lesson.summary, *parts])
    for symbol in set(re.findall(r"[α-ω]\w*", text)):
        assert re.match(r" \([a-z ]+\)", text.split(symbol)[1]), symbol
        assert any(f"**{symbol}**" in sentence for sentence in lesson.terms), symbol


@pytest.mark.parametrize("name", [name for name in SHIPPED if name != "bridge"])
def test_a_lesson_shows_each_panel_that_it_speaks_of(name):
    lesson = read_lesson(name, SHIPPED[name])
    text = " ".join([lesson.instruction, lesson.notice, lesson.try_next])
    signs = {
        "best": "Best profit|Best length",
        "similarity": "Similarity",
        "resampling": "Re-sampling",
        "distance": "Average distance",
        "pheromone": "heatmap",
        "picture": "picture|glow|lines",
    }
    spoken_of = {panel for panel, sign in signs.items() if re.search(sign, text)}
    assert lesson.panels
    assert spoken_of <= set(lesson.panels)


@pytest.mark.parametrize("word", ["exploration", "convergence", "stagnation"])
def test_the_lesson_on_intensifying_teaches_the_word(word):
    lesson = read_lesson("intensify", SHIPPED["intensify"])
    assert word in lesson.notice
    assert any(f"**{word}**" in sentence for sentence in lesson.terms)


def test_the_terms_of_an_explanation_are_explained_too():
    bold = [sentence.split("**")[1] for sentence in explanations("Raise β.")]
    assert bold == ["heuristic", "β"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ratio = 2", "ratio = 9", "ratio must be"),
        ("ratio = 2", "ration = 2", "Did you mean 'ratio'"),
        ("title =", 'instance = "picnic"\ntitle =', "takes no instance"),
        ("title =", 'panels = ["best"]\ntitle =', "takes no panels"),
        ("bridge.long_wins", "A.long_wins", "Unknown colony"),
        ("[bridge]", "[[bridge]]", "must be given as"),
    ],
)
def test_a_mistake_in_a_lesson_on_the_bridge_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_lesson("mine", BRIDGE.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("map_opens_at = 30", "map_opens_at = 1001", "from 1 to 1,000"),
        ("map_opens_at = 30", 'map_opens_at = "30"', "whole number"),
        ('watch = "map"', "", "needs watch"),
        ("[[colony]]", "[[colony]]\n[[colony]]", "takes one"),
        ("title =", 'claims = ["A.similarity > 0"]\ntitle =', "takes no claims"),
    ],
)
def test_a_mistake_in_a_lesson_on_the_map_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_lesson("mine", SHIPPED["balance"].replace(old, new))


def test_a_teachers_lesson_is_added_and_a_broken_one_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("ANTLAB_LESSONS", str(tmp_path))
    (tmp_path / "mine.toml").write_text(GOOD.replace("Does pheromone help?", "Mine"), "utf-8-sig")
    (tmp_path / "broken.toml").write_text("title = ")
    (tmp_path / "wide.toml").write_text(GOOD, "utf-16")
    found, faults = lessons()
    assert len(found) == len(SHIPPED) + 1 and found["mine"].title == "Mine"
    assert [fault.split(":")[0] for fault in faults] == ["broken.toml", "wide.toml"]


def test_a_teachers_lessons_stand_in_the_order_of_their_numbers(tmp_path, monkeypatch):
    monkeypatch.setenv("ANTLAB_LESSONS", str(tmp_path))
    for stem in ("any", "10-ten", "2-two"):
        (tmp_path / f"{stem}.toml").write_text(GOOD, "utf-8")
    assert list(lessons()[0])[-3:] == ["two", "ten", "any"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("title =", "titel =", "Did you mean 'title'"),
        ('answer = "A, with trails"', 'answer = "C"', "one of the choices"),
        ('"cb-5x100"', '"../secret.txt"', "Unknown instance"),
        ("title =", 'watch = "one-and"\ntitle =', "Did you mean 'one-ant'"),
        ("panels = [", 'panels = ["bets", ', "Did you mean 'best'"),
        ("panels = [", 'panels = ["best", ', "'best' twice"),
        ("alpha = 0", "alpha = -1", "alpha must be"),
        ("alpha = 0", "alpha = [1]", "alpha must be"),
        ("A.similarity >", "C.similarity >", "Unknown colony"),
        ("A.similarity >", "A.similar >", "Did you mean 'similarity'"),
        ("A.similarity >", "A wins", "should look like"),
        ('choices = ["A, with trails",', "choices = [1,", "list of texts"),
    ],
)
def test_a_mistake_in_a_lesson_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_lesson("mine", GOOD.replace(old, new))
