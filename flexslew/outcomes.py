"""How `check` and `replay` print a verdict, and the exit status that goes with it."""

import json

from proofs_check.engine.outcomes import Outcome, exactly, in_decimals
from proofs_check.verdict import Verdict

# A statement without a value, or without a point, is a request that cannot be answered as put.
_STATUS = {
    Verdict.PROVED: 0,
    Verdict.REFUTED: 1,
    Verdict.UNDEFINED: 2,
    Verdict.EMPTY: 2,
    Verdict.UNDECIDED: 3,
}


def report(outcome: Outcome, as_json: bool) -> int:
    point = outcome.counterexample
    record = {
        "verdict": outcome.verdict,
        "statement": outcome.statement,
        "where": outcome.where,
        "counterexample": point and {name: in_decimals(value) for name, value in point.items()},
        "exact": point and {name: exactly(value) for name, value in point.items() if not value.is_Float},
        "method": outcome.method,
        "detail": outcome.detail,
    }
    print(json.dumps(record, indent=2) if as_json else outcome)
    return _STATUS[outcome.verdict]
