"""Ten seeds of the scene simulator, and one for each rule that shows the simulator would notice its loss."""

import pytest

from benchmarks.scene.run import run
from benchmarks.scene.switches import switched_off


#: Each of the last five found a fault.
@pytest.mark.parametrize("seed", [0, 1, 2, 9, 11, 7, 12, 57, 693, 854])
def test_each_record_equals_the_truth_or_has_an_open_question(seed):
    verdict = run(seed)

    assert verdict.faults == []
    assert verdict.people >= 3


@pytest.mark.parametrize(("rule", "seed"), [(1, 1), (2, 11), (3, 9), (4, 0), (7, 2)])
@pytest.mark.slow
def test_the_simulator_notices_when_a_rule_is_switched_off(rule, seed):
    with switched_off(rule):
        faults = run(seed).faults

    assert faults
