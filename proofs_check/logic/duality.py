"""Time optimality of a bang-bang control, by the duality of the moment problem.

Let u bring x' = Ax + bu from rest to an equilibrium in the time T, and let sigma(t) = c . exp(-At) b have
the sign of u inside each bang. Any control v with |v| <= 1 that gets there no later can wait there until T.
Both end in one state, so the integrals of sigma v and sigma u agree, and the second is that of |sigma|.
Hence v = u almost everywhere: no control is faster, and no other is as fast.
"""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from sympy import Expr, ImmutableMatrix, Rational, S, Symbol, symbols

from proofs_check.logic.formulas import Comparison, Fact, display, typeset
from proofs_check.logic.functions import named
from proofs_check.logic.integrator import Integrator
from proofs_check.logic.language import Language, variable
from proofs_check.logic.proof import Gap, Proof
from proofs_check.logic.sampling import Failure, Sampler
from proofs_check.logic.statements import Statement, on
from symbolic.dynamics import System, flexible_body, integrator_chain

tau = variable("tau")  # Time, counted from the midpoint.

# Each system, and the least time in which it makes a step from rest to rest, in either direction.
SYSTEMS = {
    "flexible": (flexible_body(), named("Tmin", "T^*")),
    "rigid": (integrator_chain(2), named("Trigid", "T^*_2")),
    "quadruple": (integrator_chain(4), named("Tquadruple", "T^*_4")),
}


@dataclass(frozen=True)
class Optimal(Statement):
    """The bangs +1, -1, +1, ... of these durations are the one fastest way to make the step.

    Hypotheses: they end at rest there, and the multipliers give a switching function of their sign.
    """

    system: str
    durations: str
    step: str
    multipliers: str
    where: str
    theorem = "duality of the moment problem"

    def __str__(self) -> str:
        bangs = f"bangs +1, -1, ... of durations {self.durations}"
        return f"{bangs} alone are fastest for the {self.system} system's step {self.step}{on(self.where)}"

    def facts(self, language: Language) -> list[Fact]:
        least = SYSTEMS[self.system][1](language.expression(self.step))
        time = sum(language.expression(self.durations))
        return [Fact((Comparison(least, "==", time),), language.comparisons(self.where))]

    def prove(self, proof: Proof) -> None:
        system, bangs, target, multipliers, domain = self._parts(proof.language)
        if not (system.A * target).is_zero_matrix or tau in self._symbols(proof.language):
            raise Gap("the target must be an equilibrium, and the data must not depend on the time")
        if not _obeys_its_equations(system):
            raise Gap("the derived motion does not solve the equations of motion")
        lasting = [Comparison(duration, ">=", S.Zero) for _, duration in bangs]
        proof.deduce(Fact((*lasting, Comparison(system.follow(bangs).expand(), "==", target)), domain))
        sigma = multipliers.dot(system.transition(-tau) * system.b)
        for u, begin, end in _intervals(bangs):
            inside = Comparison(begin, "<", tau), Comparison(tau, "<", end)
            proof.deduce(Fact((Comparison(u * sigma, ">", S.Zero),), domain + inside))
        proof.evidence.append(f"the switching function {sigma} has the sign of the input inside each bang")

    def sample(self, sampler: Sampler) -> str:
        system, bangs, target, multipliers, domain = self._parts(sampler.language)
        integrator, mp = Integrator(system, sampler.mp), sampler.mp
        points = sampler.points(self._symbols(sampler.language), domain)
        for point in points:
            state = [mp.zero] * len(target)
            for u, duration in bangs:
                state = integrator.flow(state, u, sampler.value(duration, point))
            if not all(
                sampler.compare(x, "==", sampler.value(e, point)) for x, e in zip(state, target, strict=True)
            ):
                raise Failure("it does not end at rest at the step", point)
            weights = [sampler.value(weight, point) for weight in multipliers]
            for u, begin, end in _intervals(bangs):
                for share in (Rational(1, 1000), Rational(2, 5), Rational(999, 1000)):
                    time = sampler.value(begin + share * (end - begin), point)
                    sigma = mp.fdot(weights, integrator.flow([mp.mpf(int(e)) for e in system.b], 0, -time))
                    if sampler.inside((Comparison(begin, "<", end),), point) and not u * sigma > 0:
                        raise Failure("the switching function has the wrong sign", point)
        return sampler.summary(points, [], "integrating the dynamics and their adjoint")

    def latex(self, language: Language) -> str:
        (fact,) = self.facts(language)
        durations = r",\; ".join(map(typeset, language.expression(self.durations)))
        lines = [
            f"{typeset(fact.conclusion[0].left)} = {typeset(fact.conclusion[0].right)}",
            rf"\text{{attained only by bangs }} +1, -1, \ldots \text{{ of durations }} {durations}",
        ]
        return display(lines, fact.domain)

    def _parts(self, language: Language) -> tuple[System, list[tuple[int, Expr]], Any, Any, Any]:
        system = SYSTEMS[self.system][0]
        bangs = [((-1) ** i, duration) for i, duration in enumerate(language.expression(self.durations))]
        target = ImmutableMatrix([language.expression(self.step), *system.rest[1:]])
        return system, bangs, target, language.expression(self.multipliers), language.comparisons(self.where)

    def _symbols(self, language: Language) -> set[Symbol]:
        data = (language.expression(text) for text in (self.durations, self.step, self.multipliers))
        return Fact((), language.comparisons(self.where)).symbols.union(*(e.free_symbols for e in data))


def _obeys_its_equations(system: System) -> bool:
    """Whether the arcs, and with them the transition matrix, are those of A and b."""
    start, u = ImmutableMatrix(symbols(f"x:{system.A.rows}")), Symbol("u")
    arc = system.arc(start, u, tau)
    residue = arc.diff(tau) - system.A * arc - system.b * u
    return bool(residue.expand().is_zero_matrix) and system.arc(start, u, 0) == start


def _intervals(bangs: list[tuple[int, Expr]]) -> list[tuple[int, Expr, Expr]]:
    durations = [duration for _, duration in bangs]
    knots = list(accumulate(durations, initial=-sum(durations) / 2))
    return [(u, knots[i], knots[i + 1]) for i, (u, _) in enumerate(bangs)]
