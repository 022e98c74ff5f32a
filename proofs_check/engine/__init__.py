"""A prover for real inequalities and identities. It knows nothing of the paper.

`core` checks proofs and is trusted; `search` looks for them and is not.
"""

from proofs_check.engine.decisions import DEFAULT_BUDGET, decide
from proofs_check.engine.outcomes import Enclosure, Outcome

__all__ = ["DEFAULT_BUDGET", "Enclosure", "Outcome", "decide"]
