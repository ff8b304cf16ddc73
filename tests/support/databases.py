"""Which databases each test under tests/api runs on. With `--postgres`, all of them run on PostgreSQL."""

from pathlib import Path

API_TESTS = Path(__file__).parents[1] / "api"

#: The files and tests about storage, which run on both. To keep the suite short, the rest are left to SQLite:
#: they are about HTTP, permissions, wording or arithmetic, or they store what these store.
ON_BOTH = {
    "test_every_stored_time_moves_and_undo_and_replay_still_work",
    "test_a_sign_in_outlasts_its_month_only_while_its_incident_runs",
    "test_import_incident",
    "test_live",
    "test_full_disk_and_stalled_client",
    "test_races",
    "test_retries",
    "test_tag_runs",
    "test_transports",
    "test_undo",
}


def chosen_for(metafunc):
    """None leaves the test to SQLite, or to its own choice."""
    test = metafunc.definition
    own_choice = any(mark.args[0] == "backend" for mark in test.iter_markers("parametrize"))
    if own_choice or API_TESTS not in test.path.parents:
        return None
    if metafunc.config.getoption("postgres"):
        return ["postgresql"]
    return ["sqlite", "postgresql"] if {test.path.stem, test.originalname} & ON_BOTH else None
