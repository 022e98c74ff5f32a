"""Where mpmath looks: at and beside the natural motions, the anti-resonances and the thresholds, and far out.

A variable's values may use the variables listed before it.
"""

_ANGLES = "0, 1e-6, 0.3, pi/6, 1, pi/2, 2.5, pi, 5, 2*pi - 1e-6, 2*pi, 2*pi + 1e-6, 3*pi, 4*pi, 100.5"
_TIMES = "0, 1e-6, 0.9, pi, 2*pi, 9, 4*pi - 1e-6, 4*pi, 4*pi + 1e-6, 14, 18.14, 6*pi, 8*pi, 31, 1000.5"
_STEPS = "0, 1e-12, pi**2/36, 1, pi**2/2, 4*pi**2 - 1e-6, 4*pi**2, 50, 17*pi**2/2, 1e6"

_VALUES = {
    "": "-2.7, -1, 0, 1e-6, 0.4, 1, pi/2, 2.2, pi, 7.3",
    "n": "0, 1, 2, 3, 40",
    "j": "0, 1, 2, 5",
    "u": "-1, 1",
    "alpha": _ANGLES,
    "gamma": "0, 0.4, pi/2, 2, 7",
    "T": _TIMES,
    "T_s": "1e-6, 1, pi, Ts(T)",
    "L": f"{_STEPS}, L(T)",
    "D": "0, 1e-6, 1, pi, 5, 2*pi, 9, 4*pi - 1e-6, 4*pi",
    "epsilon": "-1, -0.1, -1e-6, 0, 1e-6, 0.01, 1",
    "eta": "-0.1, -1e-6, 0, 1e-6, 0.1",
    "tau": "0, 1e-6, -0.3, -alpha - gamma, -gamma - alpha/3, -gamma, -gamma/3, gamma/2, gamma + alpha/2,"
    " gamma + alpha, -f(alpha)/2, -g(alpha) - alpha/3, -g(alpha), -g(alpha)/3, g(alpha)/2, g(alpha) +"
    " alpha/2",
}
AWKWARD = {name: values.split(", ") for name, values in _VALUES.items()}
