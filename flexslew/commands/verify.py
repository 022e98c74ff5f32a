"""`flexslew verify`."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

Digits = Annotated[int, typer.Option(metavar="N", help="The precision of the mpmath checks.")]


def verify(
    claims: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID | FILE.py]...", help="Such as lemma-2. By default, the whole paper."),
    ] = None,
    digits: Digits = 50,
    as_json: Annotated[bool, typer.Option("--json", help="Print every claim as JSON.")] = False,
) -> int:
    """Prove and check the paper's claims, or your own."""
    from flexslew.terminal import print_table, verify_with_bar

    run = verify_with_bar(claims or [], digits)
    if as_json:
        report = {"digits": run.digits, "as_expected": run.as_expected, "claims": [asdict(r) for r in run]}
        print(json.dumps(report, indent=2))
    else:
        print_table(run)
    return 0 if run.as_expected else 1
