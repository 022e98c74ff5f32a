"""A prover for statements about real numbers. It knows nothing of the paper."""
