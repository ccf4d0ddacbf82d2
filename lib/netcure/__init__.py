"""Stop an SIS epidemic on a network at least cost.

An edge (u, v, w) means that u infects v at rate w, and in a matrix the row infects the column.
A network is a `Network`, a networkx graph, a SciPy sparse matrix or an array. A per-node value
is a number, a sequence in node order, or a mapping or Series by node label.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from netcure.api import *  # noqa: F403
else:
    # The names load on first use, so that `netcure --help` does not wait for SciPy.
    def __getattr__(name: str) -> Any:
        api = import_module("netcure.api")
        globals().update({public: getattr(api, public) for public in api.__all__})
        if name not in ("__all__", *api.__all__):
            raise AttributeError(f"module 'netcure' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__() -> list[str]:
        return __getattr__("__all__")
