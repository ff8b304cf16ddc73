import pytest


@pytest.fixture
def central(incident):
    return incident.hospital("Central")


@pytest.fixture
def portland(incident):
    return incident.hospital("Portland")
