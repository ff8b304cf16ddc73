import pytest

from tests.support.crews import Run


@pytest.fixture
def run(incident):
    return Run.begin(incident)
