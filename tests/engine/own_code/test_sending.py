"""A user's code reaches a process that cannot import it, however it is decorated and wherever the libraries lie."""

import importlib
import sys

import pytest

from engine.errors import InputError
from engine.own_code.code import OwnCode
from engine.own_code.sending import packed, unpacked

IMPORTS = "import contextlib, functools, math\nimport numba\nimport numpy as np\n"
CALLER = "\ndef rule(x): return helper(x)\n"
# In each, `helper` adds STEP to its argument.
HELPERS = {
    "plain": "def helper(x): return x + STEP",
    "cache": "@functools.cache\ndef helper(x): return x + STEP",
    "lru_cache": "@functools.lru_cache(maxsize=4)\ndef helper(x): return x + STEP",
    "recursive cache": "@functools.cache\ndef helper(x): return helper(x - 1) + 1 if x else STEP",
    "cache on a library's function": "root = functools.cache(math.isqrt)\ndef helper(x): return root(x * x) + STEP",
    "singledispatch": "helper = functools.singledispatch(lambda x: None)\nhelper.register(int, lambda x: x + STEP)",
    "errstate": "@np.errstate(divide='ignore')\ndef helper(x): return x + STEP",
    "vectorize": "@np.vectorize\ndef helper(x): return x + STEP",
    "njit": "@numba.njit\ndef helper(x): return x + STEP",
    "wraps": "@functools.wraps(math.floor)\ndef helper(x): return x + STEP",
    "contextmanager": (
        "@contextlib.contextmanager\ndef step(): yield STEP\ndef helper(x):\n    with step() as s: return x + s"
    ),
    "cached method": "class A:\n    @functools.cache\n    def add(self, x): return x + STEP\nhelper = A().add",
    "cached_property": (
        "class A:\n    @functools.cached_property\n    def step(self): return STEP\n"
        "a = A()\ndef helper(x): return x + a.step"
    ),
    "property": "class A:\n    @property\n    def step(self): return STEP\ndef helper(x): return x + A().step",
    "staticmethod": "class A:\n    @staticmethod\n    def step(): return STEP\ndef helper(x): return x + A.step()",
    "slots": "class A:\n    __slots__ = ['step']\na = A()\na.step = STEP\ndef helper(x): return x + a.step",
}


@pytest.fixture
def imported(tmp_path, monkeypatch):
    """Writes a module into a new folder and imports it. Once it leaves `sys.modules`, nothing can import it again."""
    names = set()

    def imported(source, name, folder):
        file = tmp_path / folder / f"{name}.py"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(source, encoding="utf-8")
        names.add(name)
        sys.modules.pop(name, None)
        with monkeypatch.context() as patch:
            patch.syspath_prepend(file.parent)
            return importlib.import_module(name)

    yield imported
    for name in names:
        sys.modules.pop(name, None)


def fingerprint(function):
    return OwnCode("heuristic", "rule", function).fingerprint


@pytest.mark.parametrize("helper", HELPERS)
def test_a_decorated_helper_is_sent_with_the_rule(imported, helper):
    module = imported(IMPORTS + HELPERS[helper].replace("STEP", "2") + CALLER, "homework", "mine")
    assert module.rule(5) == 7
    sent = packed(module.rule)
    del sys.modules["homework"]
    assert unpacked(sent)(6) == 8


@pytest.mark.parametrize("helper", sorted(HELPERS.keys() - {"cached_property", "property", "staticmethod", "slots"}))
def test_a_fingerprint_changes_with_a_decorated_helpers_code_and_not_with_its_use(imported, helper):
    source = IMPORTS + HELPERS[helper] + CALLER
    rule = imported(source.replace("STEP", "2"), "homework", "first").rule
    before = fingerprint(rule)
    rule(5)
    assert fingerprint(rule) == before
    assert fingerprint(imported(source.replace("STEP", "2"), "homework", "same").rule) == before
    assert fingerprint(imported(source.replace("STEP", "3"), "homework", "edited").rule) != before


LIBRARY = "import threading\nLOCK = threading.Lock()\ndef double(x):\n    with LOCK: return 2 * x\n"


@pytest.mark.portability
@pytest.mark.parametrize("folder", ["site-packages", "python3/dist-packages", "target"])
def test_a_library_is_sent_by_name_wherever_it_was_installed(imported, tmp_path, folder):
    if folder == "target":  # as `pip install --target` leaves it
        record = tmp_path / folder / "locking-1.0.dist-info" / "RECORD"
        record.parent.mkdir(parents=True)
        record.write_text("locking.py,,\n", encoding="utf-8")
    library = imported(LIBRARY, "locking", folder)
    assert unpacked(packed(library.double)) is library.double


def test_a_users_file_with_the_name_of_a_standard_module_is_sent_whole(imported):
    sent = packed(imported("def rule(x): return x + 2", "sched", "mine").rule)
    del sys.modules["sched"]
    assert unpacked(sent)(1) == 3


def test_what_cannot_be_sent_or_received_is_refused_with_its_cause(imported):
    with pytest.raises(InputError, match=r"cannot be sent to a worker.*lock"):
        packed(imported(LIBRARY, "homework", "mine").double)
    sent = packed(imported(LIBRARY, "locking", "site-packages").double)
    del sys.modules["locking"]
    with pytest.raises(InputError, match="No module named 'locking'"):
        unpacked(sent)


def test_a_mistake_under_a_decorator_shows_the_users_line(imported):
    rule = imported(IMPORTS + "@functools.cache\ndef rule(x):\n    return x / 0", "homework", "mine").rule
    with pytest.raises(InputError, match="return x / 0"):
        OwnCode("heuristic", "rule", rule)(1)
