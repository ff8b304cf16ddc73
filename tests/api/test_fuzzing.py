"""Schemathesis, seeded, finds no 500. `FUZZ_EXAMPLES=25` tries every operation, with bad input too."""

import os
import re
from collections import Counter
from contextlib import suppress
from random import Random

import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.errors import Unsatisfiable

from tests.support.enquiries import with_an_enquiry

LONG = "FUZZ_EXAMPLES" in os.environ
#: The first example is always the simplest.
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 5))
#: How many operations the short run takes.
SAMPLE = 20
#: These end something that the rest need, or add hundreds of rows that would slow them.
LAST = "delete|close|erase|revoke|cancel|greens|walk-ins|departures"


@pytest.mark.slow
def test_no_generated_request_gets_a_server_error(server, furnish):
    """Paths hold the ids of real rows, so that requests get past the 404. Bad paths have their own tests."""
    # Here, so that only the process that runs this test pays for them.
    import requests
    import schemathesis
    from schemathesis.core.control import SkipTest

    _, ids = with_an_enquiry(furnish)
    schema = schemathesis.openapi.from_dict(server.app.openapi())
    operations = [each.ok() for each in schema.get_all_operations()]
    modes = list(schemathesis.GenerationMode)
    if not LONG:  # `test_bad_input.py` has sent every route bad input.
        operations, modes = Random(1).sample(operations, SAMPLE), [schemathesis.GenerationMode.POSITIVE]
    statuses, failures, token = Counter(), {}, {"Authorization": f"Bearer {server.token}"}
    session = requests.Session()
    session.trust_env = False
    operations.sort(key=lambda each: bool(re.search(LAST, each.label.lower())))

    def send(case):
        case.path_parameters = {name: ids.get(name, value) for name, value in case.path_parameters.items()}
        answer = case.call(base_url=server.url, session=session, headers=token, timeout=120)
        statuses[answer.status_code] += 1
        if answer.status_code >= 500:
            failures.setdefault(case.operation.label, ascii((case.query, case.body))[:1000])

    for operation in operations:
        for mode in modes:
            run = given(operation.as_strategy(generation_mode=mode))(send)
            quick = settings(
                max_examples=EXAMPLES,
                deadline=None,
                database=None,
                phases=[Phase.generate],
                suppress_health_check=list(HealthCheck),
            )
            with suppress(Unsatisfiable, SkipTest):  # Some routes take nothing that could be wrong.
                seed(1)(quick(run))()
        print(operation.label, statuses.total(), failures.get(operation.label, ""))

    session.close()
    print(f"{len(operations)} operations answered {dict(sorted(statuses.items()))}")
    assert not failures, "\n".join(f"{label}: {sent}" for label, sent in failures.items())
    assert statuses.total() > len(operations) and statuses[200] + statuses[201] > len(operations) / 2
