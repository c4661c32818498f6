from dataclasses import replace
from pathlib import Path

import pytest

from dashboard import lessons as package
from dashboard.lessons import lessons, read_lesson
from engine import InputError
from engine.runs.saved import replay

SHIPPED = {path.stem: path.read_text("utf-8") for path in sorted(Path(package.__file__).parent.glob("*.toml"))}
GOOD = SHIPPED["2-pheromone"]


def histories(lesson, seed):
    return {
        letter: replay(lesson.setup.instance, replace(colony, seed=seed), colony.settings.cycles).history.to_numpy()
        for letter, colony in lesson.setup.colonies.items()
    }


@pytest.mark.parametrize("name", SHIPPED)
def test_a_lessons_claims_hold_on_most_of_ten_seeds(name):
    lesson = read_lesson(name, SHIPPED[name])
    runs = [histories(lesson, seed) for seed in range(1, 11)]
    assert lesson.claims
    assert sum(all(claim.holds(run) for claim in lesson.claims) for run in runs) >= 7


def test_a_false_claim_does_not_hold():
    lesson = read_lesson("reversed", GOOD.replace("A.best_profit > B.best_profit", "A.best_profit < B.best_profit"))
    run = histories(lesson, 1)
    assert [claim.holds(run) for claim in lesson.claims] == [False, True]


def test_a_teachers_lesson_is_added_and_a_broken_one_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("ANTLAB_LESSONS", str(tmp_path))
    (tmp_path / "mine.toml").write_text(GOOD.replace("Does pheromone help?", "Mine"), "utf-8-sig")
    (tmp_path / "broken.toml").write_text("title = ")
    (tmp_path / "wide.toml").write_text(GOOD, "utf-16")
    found, faults = lessons()
    assert len(found) == len(SHIPPED) + 1 and found["mine"].title == "Mine"
    assert [fault.split(":")[0] for fault in faults] == ["broken.toml", "wide.toml"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("title =", "titel =", "Did you mean 'title'"),
        ('answer = "A, with trails"', 'answer = "C"', "one of the choices"),
        ('"cb-5x100"', '"../secret.txt"', "Unknown instance"),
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
