"""Which databases each test under tests/api runs on. With `--postgres`, all of them run on PostgreSQL."""

#: The files and tests about storage, which run on both. To keep the suite short, the rest are left to SQLite:
#: they are about HTTP, permissions, wording or arithmetic, or they store what these store.
ON_BOTH = {
    "test_import_incident",
    "test_live",
    "test_mishaps",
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
    if own_choice or test.path.parent.name != "api":
        return None
    if metafunc.config.getoption("postgres"):
        return ["postgresql"]
    return ["sqlite", "postgresql"] if {test.path.stem, test.originalname} & ON_BOTH else None
