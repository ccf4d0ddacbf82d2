"""Checks on numbers and on per-node values."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from netcure.core.errors import InputError, warn
from netcure.core.numerics.arrays import Floats

#: A number, a sequence in node order, or a mapping or pandas Series by node label.
PerNode: TypeAlias = ArrayLike | Mapping[Any, float]
#: A pair (lo, hi) of per-node values, or one per-node value for both.
Bounds: TypeAlias = PerNode | tuple[PerNode, PerNode]


def listing(labels: Iterable[Any], most: int = 5) -> str:
    """The first few labels, for a message."""
    names = [repr(label.item() if isinstance(label, np.generic) else label) for label in labels]
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def repeated(labels: Iterable[Hashable]) -> list[Hashable]:
    """The labels that occur more than once."""
    return [label for label, count in Counter(labels).items() if count > 1]


def number(value: Any, name: str, *, positive: bool = False) -> float:
    """`value` as a finite float that is at least 0, or above 0 if `positive`."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real):
        raise InputError(f"{name} must be a number, not {value!r}")
    result = float(value)
    if not math.isfinite(result) or result < 0 or (positive and result == 0):
        raise InputError(f"{name} must be {_rule(positive)}, not {value}")
    return result


def count(value: Any, name: str, *, least: int = 1) -> int:
    """`value` as a whole number that is at least `least`."""
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def in_node_order(values: Any, nodes: Sequence[Hashable], name: str) -> Any:
    """Put a mapping or Series into node order; check the length of anything else."""
    if hasattr(values, "keys"):
        return _by_label(values, nodes, name)
    if isinstance(values, str | set | frozenset) or not hasattr(values, "__len__"):
        raise InputError(f"{name} must be a sequence or a mapping by node, not {values!r}")
    if len(values) != len(nodes):
        raise InputError(f"{name} has length {len(values)}, but there are {len(nodes)} nodes")
    return values


def _by_label(
    values: Any, nodes: Sequence[Hashable], name: str, default: float | None = None
) -> list[Any]:
    """The values of a mapping or Series. Without a `default`, it must have one for each node."""
    twice = repeated(values.keys())
    if twice:
        raise InputError(f"{name} gives more than one value for {listing(twice)}")
    by_label = dict(values.items())
    known = set(nodes)
    unknown = [label for label in by_label if label not in known]
    if unknown:
        raise InputError(
            f"{name} has unknown labels: {listing(unknown)}. "
            f"The network's labels are {listing(nodes[:3])}, ..."
        )
    missing = [node for node in nodes if node not in by_label]
    if missing and default is None:
        raise InputError(f"{name} has no value for node {listing(missing)}")
    return [by_label.get(node, default) for node in nodes]


def per_node(
    values: PerNode,
    nodes: Sequence[Hashable],
    name: str,
    *,
    positive: bool = False,
    finite: bool = True,
) -> Floats:
    """A new array with one value per node: at least 0, or above 0 if `positive`."""
    if _is_single(values):
        if not finite and values == math.inf:
            return np.full(len(nodes), np.inf)
        return np.full(len(nodes), number(values, name, positive=positive))
    ordered = in_node_order(values, nodes, name)
    array = as_floats(ordered)
    if array is None or array.ndim != 1:
        culprit = next(i for i, value in enumerate(ordered) if not isinstance(value, Real))
        raise InputError(
            f"{name} of node {nodes[culprit]!r} must be a number, not {ordered[culprit]!r}"
        )
    valid = array > 0 if positive else array >= 0
    if finite:
        valid &= np.isfinite(array)
    if not valid.all():
        culprit = int(np.argmin(valid))
        raise InputError(
            f"{name} of node {nodes[culprit]!r} must be {_rule(positive)}, not {array[culprit]}"
        )
    return array


def bounds(
    values: Any, nodes: Sequence[Hashable], name: str, *, positive: bool, finite: bool = True
) -> tuple[Floats, Floats]:
    """A pair (lo, hi) of per-node values. One per-node value alone is both lo and hi.

    Unless `finite`, hi may be infinite, and is so if one value is given alone. Two numbers are
    always a pair. On two nodes they could also be one value each, so a list or an array warns.
    """
    is_pair = (
        isinstance(values, tuple | list | np.ndarray)
        and not _is_single(values)
        and len(values) == 2
    )
    if is_pair:
        given_low, given_high = values
    else:
        given_low = values
        given_high = values if finite else math.inf
    ambiguous = is_pair and len(nodes) == 2 and _is_single(given_low) and _is_single(given_high)
    if ambiguous and not isinstance(values, tuple):
        warn(
            f"{name}=[{given_low}, {given_high}] is read as the limits (lo, hi) of both nodes, "
            f"not as one value for each. Write the tuple ({given_low}, {given_high}) for limits, "
            f"or {{{nodes[0]!r}: {given_low}, {nodes[1]!r}: {given_high}}} for one value each."
        )
    low = per_node(given_low, nodes, name, positive=positive)
    high = per_node(given_high, nodes, name, positive=positive, finite=finite)
    is_reversed = low > high
    if is_reversed.any():
        culprit = int(is_reversed.argmax())
        raise InputError(
            f"the bounds on {name} are reversed at node {nodes[culprit]!r}: "
            f"({low[culprit]:g}, {high[culprit]:g}) must be (lo, hi)"
        )
    return low, high


def probabilities(
    values: PerNode, nodes: Sequence[Hashable], name: str, *, default: float | None = None
) -> Floats:
    """One value between 0 and 1 per node. With a `default`, a mapping may leave nodes out."""
    if hasattr(values, "keys"):
        values = _by_label(values, nodes, name, default)
    array = per_node(values, nodes, name)
    culprit = int(array.argmax())
    if array[culprit] > 1:
        raise InputError(
            f"{name} of node {nodes[culprit]!r} is a probability and cannot be {array[culprit]}"
        )
    return array


def as_floats(values: Any) -> Floats | None:
    """A float copy of `values`, or None if they are not all real numbers."""
    try:
        array = np.asarray(values)
    except ValueError:
        return None
    if array.dtype.kind in "biuf" or all(isinstance(value, Real) for value in array.flat):
        return array.astype(float)
    return None


def _is_single(value: Any) -> bool:
    """Whether this is one value for all nodes, be it valid or not, and no collection."""
    return value is None or np.isscalar(value) or getattr(value, "ndim", 1) == 0


def _rule(positive: bool) -> str:
    return "finite and positive" if positive else "finite and not negative"
