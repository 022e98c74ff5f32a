"""Clocks, and the tables that they fill."""

from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import TypeVar

Result = TypeVar("Result")


def best_of(job: Callable[[], Result], *, budget: float = 1.0, at_least: int = 3) -> tuple[float, Result]:
    """The shortest wall time among as many runs as fit in `budget` seconds, and the job's result."""
    times: list[float] = []
    while len(times) < at_least or sum(times) < budget:
        start = perf_counter()
        result = job()
        times.append(perf_counter() - start)
    return min(times), result


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print Markdown, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
