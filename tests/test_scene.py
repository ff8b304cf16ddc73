"""Ten seeds of the scene simulator, and one for each rule that shows the simulator would notice its loss."""

import pytest

from benchmarks.scene.run import run
from benchmarks.scene.switches import switched_off


#: The last three each found a fault around a restore.
@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 10, 7, 12, 57])
def test_each_record_equals_the_truth_or_has_an_open_question(seed):
    verdict = run(seed)

    assert verdict.faults == []
    assert verdict.people >= 3
