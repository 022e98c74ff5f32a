"""The ways in which a request can fail."""


class InputError(ValueError):
    """The request is malformed or past a stated limit. The message is one line and names the cause."""


class SolverError(ArithmeticError):
    """The request is valid, but no answer could be established. Raised in place of a doubtful result."""


class Rejected(Exception):
    """A certificate is well formed, but does not prove what it states. The message says where it fails."""
