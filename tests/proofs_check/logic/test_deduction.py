"""The arithmetic behind a deduction never shows what is false."""

import random

import pytest
from sympy import Rational, Rel, S, pi, sqrt

from proofs_check.logic.deduction import Context
from proofs_check.logic.formulas import Comparison, conditions_to_exist
from proofs_check.logic.language import variable
from proofs_check.paper.functions import LANGUAGE

read = LANGUAGE.comparisons


def shows(goal, given="", degree=2):
    return all(map(Context(degree).branch(*read(given)).shows, read(goal)))


@pytest.mark.parametrize(
    ("goal", "given"),
    [
        ("x < z", "x < y <= z"),
        ("x*y > 0", "x < 0 and y < 0"),
        ("x**2 < y**2", "0 <= x < y"),
        ("1/y < 1/x", "0 < x < y"),
        ("1/x < 0", "x < 0"),
        ("sqrt(x) <= 2", "0 <= x <= 4"),
        ("g(x) == g(y)", "2*x == 2*y"),
        ("sin(x) == -sin(y) and cos(x) == cos(y)", "x + y == 0"),
        ("sin(x) == 0", "x == 0"),
        ("n >= 2", "n > 1"),
        ("abs(x) == -x and sign(x) == -1", "x < 0"),
        ("3.14 < pi < 3.15 and 1.41 < sqrt(2) < 1.42", ""),
        ("f(x) > 2*x", "g(x) > 0"),
    ],
)
def test_it_shows(goal, given):
    assert shows(goal, given)


@pytest.mark.parametrize(
    ("goal", "given"),
    [
        ("x < z", "x <= y <= z"),
        ("x**2 < y**2", "x < y"),
        ("1/y < 1/x", "x < y and x != 0 and y != 0"),
        ("1/x > 0", "x >= 0"),
        ("1/x == 1/x", ""),
        ("sqrt(x) >= 0", ""),
        ("asin(x) == asin(x)", "x > 0"),
        ("x == y", "g(x) == g(y)"),
        ("g(x) == v(x)", ""),
        ("g(x) == g(y)", "x + y == 0"),
        ("sin(x) == sin(y)", "x + y == 0"),
        ("x >= 2", "x > 1"),
        ("n >= 1", "n > 0.5 - 1"),
        ("x > 0", "x != 0"),
        ("x == y", "x**2 == y**2"),
        ("sign(x) == 1", "x >= 0"),
        ("pi < 3.1415", ""),
        ("R(x)*Tr(x) == x", ""),
    ],
)
def test_it_does_not_show(goal, given):
    assert not shows(goal, given, degree=3)


def test_what_follows_from_truths_is_true():
    generator = random.Random(0)
    x, y = variable("x"), variable("y")
    shown = 0
    for _ in range(40):
        point = {symbol: Rational(generator.randint(-4, 4), 2) for symbol in (x, y)}

        def comparison():
            def side():
                a, b = (generator.choice([x, y, x - y, x + 1, S(generator.randint(1, 2))]) for _ in "ab")
                return generator.choice([a, a, a + b, a * b, a / b, abs(a), sqrt(a), pi * a, S.Zero])

            return Comparison(side(), generator.choice(["<", "<=", "==", "!=", ">", ">="]), side())

        def is_true(c, point=point):
            parts = [*conditions_to_exist(c.left), *conditions_to_exist(c.right), c]
            return all(Rel(p.left.subs(point), p.right.subs(point), p.op) for p in parts)

        context = Context().branch(*[c for c in (comparison() for _ in range(12)) if is_true(c)])
        for goal in (comparison() for _ in range(8)):
            if context.shows(goal):
                shown += 1
                assert is_true(goal), (point, goal)
    assert shown > 25
