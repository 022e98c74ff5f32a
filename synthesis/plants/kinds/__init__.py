"""One module a kind of plant. `two_mass.py` is `flexslew design two-mass`, and `plant = "two-mass"`."""

from functools import cache
from importlib import import_module
from inspect import getmembers, isclass
from pkgutil import iter_modules

from synthesis.plants.plant import Plant


@cache
def kinds() -> dict[str, type[Plant]]:
    """The plant that each module here defines, by the module's name."""
    found = {}
    for entry in iter_modules(__path__):
        module = import_module(f"{__name__}.{entry.name}")
        own = (kind for _, kind in getmembers(module, isclass) if kind.__module__ == module.__name__)
        (kind,) = (kind for kind in own if issubclass(kind, Plant))
        found[entry.name.replace("_", "-")] = kind
    return found
