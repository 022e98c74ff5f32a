"""Named functions, such as g(alpha), which a proof may either unfold or treat as unknowns."""

from collections.abc import Callable
from types import new_class
from typing import Any, ClassVar

from sympy import Abs, Expr, Function, acos, asin, atan, cos, exp, sin

CONTINUOUS = (Abs, acos, asin, atan, cos, exp, sin)  # Wherever they are defined.


class Named(Function):
    """A real function with a name. It has a definition, or is an inverse, or is known by its claims alone."""

    is_real = True
    symbol: ClassVar[str]
    definition: ClassVar[Callable[..., Expr] | None]
    elementary: ClassVar[bool]  # Deduction leaves a closed form folded: that is work for the engine.
    inverse_of: ClassVar[type["Named"] | None]

    def unfolded(self) -> Expr | None:
        definition = type(self).definition
        return definition(*self.args) if definition else None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        call = rf"{self.symbol}\left({', '.join(map(printer._print, self.args))}\right)"
        return call if exp is None else f"{call}^{{{exp}}}"


def named(
    name: str,
    symbol: str,
    definition: Callable[..., Expr] | None = None,
    *,
    elementary: bool = False,
    inverse_of: type[Named] | None = None,
) -> type[Named]:
    """A new function, written `name` in statements and `symbol` in LaTeX."""
    members = {"symbol": symbol, "definition": definition, "elementary": elementary, "inverse_of": inverse_of}
    return new_class(name, (Named,), exec_body=lambda namespace: namespace.update(members))


def unfold(expression: Expr) -> Expr:
    """Replace every named function that has a definition by it, all the way down."""
    return expression.replace(
        lambda node: isinstance(node, Named) and type(node).definition, lambda node: unfold(node.unfolded())
    )


def has_jumps(expression: Expr) -> bool:
    """Whether it holds anything but arithmetic, roots and functions known to be continuous."""
    return any(not isinstance(f, CONTINUOUS) for f in expression.atoms(Function))
