import pytest
from click.testing import CliRunner

import antlab
from dashboard.cli import main


@pytest.mark.slow
@pytest.mark.portability
def test_the_command_and_python_give_one_answer_from_one_file(tmp_path):
    out = tmp_path / "why.db"
    words = ["why", "cb-5x100", "random", "greedy,rho=0.5", "--runs", "5", "--cycles", "2", "--workers", "1"]
    printed = CliRunner().invoke(main, [*words, "--out", str(out)], catch_exceptions=False).stdout
    greedy = {"variant": "greedy", "rho": 0.5}
    found = antlab.why(antlab.load_instance("cb-5x100"), greedy, "random", runs=5, cycles=2, out=out)
    assert "mainly by its β of 5" in found.answer
    assert found.answer in printed


def test_a_setting_that_cannot_be_read_is_refused():
    result = CliRunner().invoke(main, ["why", "picnic", "mmas,2", "acs"])
    assert result.exit_code == 2
    assert "such as mmas,alpha=2" in result.stderr
