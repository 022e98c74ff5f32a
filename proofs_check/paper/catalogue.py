"""Every claim about the paper, in the paper's order."""

from collections.abc import Iterable

from proofs_check.claims import Claim
from proofs_check.logic.language import names_in
from proofs_check.paper import (
    canonical,
    crane,
    design_rule,
    elementary,
    excursions,
    landscape,
    limits,
    monotonicity,
    notes,
    overshoot,
    phase_plane,
    plants,
    solution,
    stiffness,
    synchronization,
)
from proofs_check.paper.functions import DERIVED_IN
from symbolic.catalogue import DERIVATIONS
from symbolic.derivation import Derivation

CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for group in (
        elementary.CLAIMS,
        phase_plane.ARCS,
        phase_plane.GEOMETRY,
        canonical.CONTROL,
        canonical.LEMMA_1,
        synchronization.CLOSURE,
        synchronization.LEMMA_2,
        synchronization.LEMMA_3,
        monotonicity.LEMMA_4,
        monotonicity.LEMMA_5,
        solution.THEOREM_1,
        canonical.SYMMETRY,
        solution.COROLLARY_1,
        solution.THEOREM_2,
        solution.COROLLARY_2,
        solution.COROLLARY_3,
        solution.COROLLARY_4,
        limits.PROPOSITION_1,
        excursions.LEMMA_6,
        excursions.PROPOSITION_2,
        overshoot.COROLLARY_5,
        landscape.FACTORISATION,
        stiffness.LEMMA_7,
        stiffness.THEOREM_3,
        landscape.LANDSCAPE,
        design_rule.CLAIMS,
        crane.CLAIMS,
        solution.SEVERAL_MODES,
        plants.CLAIMS,
        notes.CLAIMS,
    )
    for claim in group
}


def derivations_behind(ids: Iterable[str]) -> list[Derivation]:
    """The derivations whose steps or functions these claims speak of."""
    statements = filter(None, (CLAIMS[id].statement for id in ids if id in CLAIMS))
    names = {
        name for statement in statements for text in statement.texts().values() for name in names_in(text)
    }
    homes = {DERIVED_IN.get(name, name) for name in names}
    return [derive() for name, derive in DERIVATIONS.items() if name in homes]
