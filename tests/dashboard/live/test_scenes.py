"""What the picture is told to draw is the run's own data."""

import base64
import json
from itertools import pairwise

import numpy as np
import pytest

from dashboard.figures.cloud import cloud_of
from dashboard.figures.heatmap import TrailLog
from dashboard.live.scenes.be_the_ant import be_the_ant
from dashboard.live.scenes.one_ant import one_ant
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.live.scenes.trails import drawn_trails, in_proportion
from dashboard.problems import depict
from dashboard.problems.depiction import percent
from engine import Cities, Instance, Problem, load_instance
from engine.own_code.rules import own_rule
from engine.problems.configuration import configure
from engine.problems.kinds import as_instance, kind_of
from engine.runs.timeline import Timeline
from tests import reference

RANDOM = np.random.default_rng(4)
KNAPSACK, CITIES = reference.random_instance(9, 30, 3), Cities(RANDOM.random((14, 2)) * 100)
ONE_WAY = Cities(distances=RANDOM.integers(1, 99, (9, 9)))


class Staircase(Problem):
    """Five of eight numbers, in the order with the smallest steps."""

    n, minimize, trails = 8, True, "path"

    def candidates(self, picks):
        return [len(picks) < 5 and k not in picks for k in range(self.n)]

    def value(self, picks):
        return sum(abs(a - b) for a, b in pairwise(picks))


OWN = as_instance(Staircase())
RUNS = [(instance, variant) for instance in (KNAPSACK, CITIES, OWN) for variant in kind_of(instance).variants]


def third_cycle(instance, variant, **values):
    """The arguments of a scene, and the report of its cycle."""
    timeline = Timeline(instance, configure(variant, instance, {"ants": 5} | values), 1)
    for _ in range(3):
        before, report = timeline.now, timeline.advance()
    return (depict(instance), timeline.problem, timeline.settings, before, timeline.now), report


def unpacked(text, dtype="u1"):
    return np.frombuffer(base64.b64decode(text), dtype)


@pytest.mark.parametrize(("instance", "variant"), [*RUNS, (ONE_WAY, "mmas-ls")])
def test_every_variant_shows_its_own_picks_and_watching_changes_nothing(instance, variant):
    scene, report = third_cycle(instance, variant)
    trails = [cycle.memory.trails.copy() for cycle in scene[3:]]
    walk, cycle = one_ant(*scene, 2, 0), one_cycle(*scene)
    json.dumps([walk, cycle], allow_nan=False)
    *steps, end = walk["steps"]
    assert walk["picks"] == [step["pick"] for step in steps] == list(report.picks[2])
    for step in steps:
        assert sum(part["chance"] for part in step["slices"]) == pytest.approx(1, abs=1e-4)
        assert step["pick"] in [part["component"] for part in step["slices"] if part.get("listed")]
    assert scene[0].amount(scene[4].ants.values[2]) in end["outcome"]
    assert cycle["stages"][0]["walks"] == [list(picks) for picks in report.picks]
    assert all(np.array_equal(old, cycle.memory.trails) for old, cycle in zip(trails, scene[3:], strict=True))


def test_the_wheel_has_the_odds_of_the_formula():
    scene, report = third_cycle(CITIES, "ant-system", alpha=1.5, beta=3)
    picks, trails = list(report.picks[0]), scene[3].memory.trails
    scores = {j: trails[picks[3], j] ** 1.5 / CITIES.distances[picks[3], j] ** 3 for j in picks[4:]}
    slices = one_ant(*scene, 0, 4)["steps"][0]["slices"]
    expected = {city: score / sum(scores.values()) for city, score in scores.items()}
    assert {part["component"]: part["chance"] for part in slices} == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("items", "rows"), [(6, 6), (7, 5)])
def test_the_table_never_sums_up_one_candidate_where_it_could_name_it(items, rows):
    roomy = Instance(profits=range(1, items + 1), weights=[[1] * items], capacities=[3])
    scene, _ = third_cycle(roomy, "aka3")
    first = one_ant(*scene, 0, 0)["steps"][0]
    assert sum(piece.get("listed", False) for piece in first["slices"]) == rows
    assert bool(first["rest"]) == (rows < items)


def said(scene):
    """All that Watch one ant and Watch one cycle say, from the second pick on."""
    walk, cycle = one_ant(*scene, 0, 1), one_cycle(*scene)
    texts = [step["outcome"] for step in walk["steps"]] + [text for _, text in walk["terms"] + walk["keys"]]
    for stage in cycle["stages"]:
        texts += [stage["code"], stage["sentence"], *(text for _, text in stage["keys"])]
    return " ".join(texts)


CLAIMS = ("wheel", "likelier", "attracts", "evaporates", "Fresh pheromone", "add to it", "Its trail", "heuristic is")
OWN_CHOICE = own_rule("choose", lambda scores, rng: int(np.flatnonzero(scores)[-1]), "last")
OWN_UPDATE = own_rule("update", lambda trails, report: trails + 1, "grow")


@pytest.mark.parametrize("instance", [KNAPSACK, CITIES, OWN], ids=["knapsack", "tour", "own"])
@pytest.mark.parametrize(
    ("variant", "values", "false"),
    [
        ("elitist", {}, ""),
        ("elitist", {"alpha": 0}, "attracts,Its trail"),
        ("elitist", {"beta": 0}, "heuristic is"),
        ("elitist", {"choose": OWN_CHOICE}, "wheel,likelier,attracts"),
        ("elitist", {"update": OWN_UPDATE}, "evaporates,Fresh pheromone,add to it"),
        ("acs", {}, "likelier"),
        ("greedy", {}, "attracts,evaporates,Fresh pheromone,add to it,Its trail"),
        ("random", {}, "likelier,attracts,evaporates,Fresh pheromone,add to it,Its trail,heuristic is"),
    ],
)
def test_nothing_is_said_of_a_colony_that_its_rules_do_not_do(instance, variant, values, false):
    text = said(third_cycle(instance, variant, **values)[0])
    assert [claim for claim in CLAIMS if claim not in text] == [claim for claim in CLAIMS if claim in false.split(",")]


def test_a_users_own_choice_gets_no_wheel_and_an_own_update_ends_on_the_runs_trails():
    scene, report = third_cycle(KNAPSACK, "vertex-ak", choose=OWN_CHOICE, update=OWN_UPDATE)
    random_start, *chosen, _ = one_ant(*scene, 0, 0)["steps"]
    assert random_start["spins"] and chosen and not any(step["spins"] or "chance" in step["columns"] for step in chosen)
    assert {*one_cycle(*scene)["stages"][-1]["readings"]} == {f"{tau:.3g}" for tau in report.pheromone} == {"9"}


def test_with_trails_on_pairs_the_glows_are_what_the_ant_feels_at_that_pick():
    scene, report = third_cycle(KNAPSACK, "edge-ak", rho=0.5)
    step = one_ant(*scene, 0, 3)["steps"][0]
    candidates = [part["component"] for part in step["slices"]]
    felt = scene[3].memory.trails[list(report.picks[0][:3])].sum(axis=0)[candidates]
    glow = unpacked(step["trails"]["glow"])
    assert felt.min() < felt.max() and glow[candidates] == pytest.approx(255 * felt / (3 * scene[2].tau_max), abs=1)
    assert not np.delete(glow, candidates).any()


def test_the_heatmap_of_an_own_path_begins_with_the_best_path():
    (*_, settings, _, cycle), _ = third_cycle(OWN, "mmas")
    timeline = Timeline(OWN, settings, 1)
    for _ in range(3):
        timeline.advance()
    heatmap = TrailLog(OWN, settings).heatmap(cycle, timeline.history.rows)
    assert (heatmap.items[:5].tolist(), heatmap.in_best) == (timeline.problem.components(cycle.best), 5)
    assert sorted(heatmap.items) == list(range(8))


def test_a_chance_is_never_rounded_to_certainty_or_to_nothing():
    assert [percent(p) for p in (1, 0.9999, 0.31, 0.069, 1e-9)] == ["100%", ">99%", "31%", "6.9%", "<0.1%"]


def test_a_cycles_stages_evaporate_deposit_and_end_on_the_runs_trails():
    scene, report = third_cycle(load_instance("expedition"), "vertex-ak", rho=0.3, tau_min=2.5)
    cycle, names = one_cycle(*scene), scene[0].names
    assert [stage["code"].split()[0] for stage in cycle["stages"]] == [
        "each",
        "remember",
        "evaporate:",
        "deposit:",
        "bound:",
    ]
    items = [names.index(name.removeprefix("trail of ")) for name in cycle["samples"]]
    _, before, evaporated, deposited, bounded = ([*map(float, stage["readings"])] for stage in cycle["stages"])
    assert evaporated == pytest.approx(0.7 * np.array(before), rel=0.01)
    assert deposited[0] > evaporated[0] and deposited[-1] == evaporated[-1] < 2.5 == bounded[-1]
    assert bounded == pytest.approx(report.pheromone[items], rel=0.01)


@pytest.mark.parametrize(("trails", "lays"), [("items", "picks"), ("path", "way"), ("path-both-ways", "way")])
def test_pheromone_is_laid_along_the_way_where_trails_lie_on_steps(trails, lays):
    scene, _ = third_cycle(KNAPSACK, "path-ak", trails=trails)
    assert [stage["lays"] for stage in one_cycle(*scene)["stages"] if "lays" in stage] == [lays]


def test_the_user_cannot_overfill_the_knapsack_and_is_told_why():
    scene = third_cycle(load_instance("picnic"), "core-mmas")[0][:3]
    attempt = be_the_ant(*scene, [3, 5])
    assert (attempt["picks"], attempt["gauges"], attempt["value"]) == ([3], [6], None)
    assert attempt["sentence"].startswith("blanket: needs 5 of weight, with only 4 left.")
    assert np.unpackbits(unpacked(attempt["blocked"]))[:6].tolist() == [0, 0, 0, 0, 0, 1]
    assert be_the_ant(*scene, [3, 0, 4])["value"] == 6 + 9 + 4


def test_the_users_tour_may_go_anywhere_and_counts_the_way_home():
    scene, tour = third_cycle(CITIES, "mmas", neighbours=2)[0][:3], list(range(CITIES.n))
    assert be_the_ant(*scene, tour)["value"] == CITIES.length(tour)
    assert not be_the_ant(*scene, [*tour[:-1], 0])["complete"]


@pytest.mark.parametrize(
    ("instance", "variant"), [(KNAPSACK, "edge-ak"), (CITIES, "ant-system"), (ONE_WAY, "mmas"), (OWN, "mmas")]
)
def test_the_cloud_counts_what_each_ant_and_the_best_do_not_share(instance, variant):
    (*_, cycle), _ = third_cycle(instance, variant)

    def parts(row):
        if instance is KNAPSACK:
            return {*np.flatnonzero(row)}
        if instance is OWN:
            return {*pairwise(["start", *row[:5]])}
        return {*map(tuple if instance is ONE_WAY else frozenset, pairwise([*row, row[0]]))}

    cloud = cloud_of(instance, cycle)
    assert cloud["distances"] == [len(parts(row) ^ parts(cycle.best.row)) for row in cycle.ants.solutions]
    assert cloud["values"] == cycle.ants.values.tolist()


def test_a_large_picture_keeps_the_strongest_trails_and_says_so():
    instance = reference.random_instance(1, 500, 2)
    (depiction, _, settings, _, cycle), _ = third_cycle(instance, "edge-ak", rho=0.3)
    trails = cycle.memory.trails
    [drawn] = drawn_trails(depiction, settings, cycle.memory.core, [trails], in_proportion(trails.max()))
    kept = trails[unpacked(drawn["from"], "<u2"), unpacked(drawn["to"], "<u2")]
    assert sorted(kept) == sorted(trails[np.triu_indices(500, 1)])[-depiction.most_lines :]
    assert 0 < np.count_nonzero(unpacked(drawn["glow"])) <= 300
    assert drawn["notes"] == ["Only the 300 strongest glows are drawn.", "Only the 100 strongest lines are drawn."]


@pytest.mark.parametrize(
    "instance",
    [Instance([5], [[9]], [3]), Instance([2, 2, 2], [[1, 1, 1], [0, 0, 0]], [2, 0]), Cities([(1, 1), (1, 1)])],
    ids=["nothing fits", "twins", "two cities on one spot"],
)
def test_awkward_instances_are_drawn_too(instance):
    scene, _ = third_cycle(instance, "elitist")
    ground = scene[0].ground()
    json.dumps([ground, one_ant(*scene, 0, 0), one_cycle(*scene), be_the_ant(*scene[:3], [0])], allow_nan=False)
    assert all(0 <= place <= 1 for place in ground["x"] + ground["y"])
    assert ground["shape"] == "loop" or len({*ground["x"]}) == instance.n
