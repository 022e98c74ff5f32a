"""Facts about the sine and the cosine that the paper's proofs take for granted."""

from proofs_check.claims import Claim, result
from proofs_check.logic.calculus import Continuous, Derivative, Increasing
from proofs_check.logic.statements import Holds

CLAIMS = result(
    "elementary",
    "Background",
    "Trigonometry that the proofs draw on.",
    Claim(
        "double-angle",
        "Pythagoras' theorem, and the cosine of a double angle.",
        Holds("sin(x)**2 + cos(x)**2 == 1 and cos(2*x) == 1 - 2*sin(x)**2"),
        miss="1 - 2* -> 1 + 2*",
    ),
    Claim(
        "difference",
        "A difference of cosines is a product of sines.",
        Holds("cos(x) - cos(y) == -2*sin((x - y)/2)*sin((x + y)/2)"),
        miss="-2*sin -> 2*sin",
    ),
    Claim(
        "bounded",
        "Sine and cosine lie between -1 and 1.",
        Holds("-1 <= sin(x) <= 1 and -1 <= cos(x) <= 1"),
        miss="sin(x) <= 1 -> sin(x) < 1",
    ),
    Claim(
        "sine-positive",
        "The sine is positive inside the first half turn.",
        Holds("sin(x) > 0", "0 < x < pi"),
        miss="x < pi -> x <= pi",
    ),
    Claim(
        "sine-sign",
        "At the ends of that half turn it is not negative.",
        Holds("sin(x) >= 0", "0 <= x <= pi"),
        miss="<= pi -> <= 3.1416",
        at="x=3.1416",
    ),
    Claim(
        "jordan",
        "Over a quarter turn the sine lies above its chord.",
        Holds("sin(x) >= 2*x/pi", "0 <= x <= pi/2"),
        miss="2*x -> 2.001*x",
    ),
    Claim(
        "cosine-continuous",
        "The cosine is continuous.",
        Continuous("-cos(x)", "x"),
        miss="-cos(x) -> -cos(x)*sign(x)",
    ),
    Claim(
        "cosine-slope",
        "Its derivative is minus the sine.",
        Derivative("-cos(x)", "x", "sin(x)"),
        miss="sin(x) -> -sin(x)",
    ),
    Claim(
        "cosine-falls",
        "So it falls strictly over the first half turn.",
        Increasing("-cos(x)", "x", "0 <= x <= pi"),
        miss="<= pi -> <= 3.1416",
        by=["elementary/cosine-continuous", "elementary/cosine-slope", "elementary/sine-positive"],
    ),
    Claim(
        "cosine-injective",
        "Two angles of that half turn with one cosine are equal.",
        Holds("x == y", "0 <= x <= pi and 0 <= y <= pi and cos(x) == cos(y)"),
        miss="0 <= y -> -1 <= y",
        by=[
            "elementary/cosine-falls at a=x, b=y",
            "elementary/cosine-falls at a=y, b=x",
            "split x == y",
        ],
    ),
)
