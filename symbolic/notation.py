"""The paper's symbols.

They are real and nothing more: a sign that a formula needs belongs in a claim's domain, where it is seen.
"""

from sympy import Symbol, symbols

t = Symbol("t", real=True)  # Time.
tau = Symbol("tau", real=True)  # Time, counted from the midpoint of the move.
u = Symbol("u", real=True)  # The input, +1 or -1 along an arc.
alpha = Symbol("alpha", real=True)  # The duration of the first bang.
gamma = Symbol("gamma", real=True)  # The duration of the second bang.
L = Symbol("L", real=True)  # The step.
T = Symbol("T", real=True)  # The maneuver time.
Tr = Symbol("T_r", real=True)  # The minimum time of the rigid body alone.
Ts = Symbol("T_s", real=True)  # The synchronization time, 2 gamma.
nu = Symbol("nu", real=True)  # The cycle count.
eta = Symbol("eta", real=True)  # The fractional miss of a natural motion.
epsilon = Symbol("varepsilon", real=True)
omega = Symbol("omega", real=True)  # The natural frequency.
n = Symbol("n", integer=True)  # The index of a natural motion.
k = Symbol("k", integer=True)  # The mode index: how often the second arc meets the x4 axis.
start = symbols("xbar1:5", real=True)  # The state in which an arc begins.
