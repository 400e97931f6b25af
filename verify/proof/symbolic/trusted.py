"""What a user's solver may use, beside its own Python code, and still be followed on symbols.

Each of these keeps no state, and learns of a number only through its arithmetic and its comparisons. Whatever
is not listed stops a proof.
"""

import bisect
import builtins
import collections
import copy
import functools
import heapq
import itertools
import math
import operator
import statistics
from fractions import Fraction
from types import CodeType, FrameType, FunctionType, GeneratorType, GenericAlias
from typing import Any

import numpy as np

from model import aprsom
from model.flux.diagram import State
from model.junction import Solution

_NAMES = {
    builtins: "abs all any bool dict divmod enumerate filter float frozenset int iter len list map max min"
    " next object pow print range reversed round set slice sorted sum tuple zip",
    operator: "abs add eq ge gt itemgetter le lt mul ne neg not_ sub truediv",
    itertools: "accumulate chain combinations combinations_with_replacement compress count cycle dropwhile"
    " filterfalse groupby islice pairwise permutations product repeat starmap takewhile zip_longest",
    functools: "cmp_to_key partial reduce",
    collections: "OrderedDict defaultdict deque",
    copy: "copy deepcopy",
    heapq: "heapify heappop heappush nlargest nsmallest",
    bisect: "bisect_left bisect_right insort",
    statistics: "median median_high median_low",
    math: " ".join(name for name in dir(math) if not name.startswith("_")),
    np: "abs add all amax amin any append arange argmax argmin argsort argwhere array array_equal asarray"
    " atleast_1d atleast_2d bool_ broadcast_to clip column_stack concatenate copy count_nonzero cumprod"
    " cumsum delete diag diff divide dot equal eye flatnonzero flip float32 float64 full full_like"
    " greater greater_equal hstack inner int64 ix_ less less_equal logical_and logical_not logical_or"
    " matmul max maximum min minimum multiply negative nonzero not_equal object_ ones ones_like outer"
    " prod ravel repeat reshape roll sign sort square squeeze stack subtract sum take tile transpose"
    " vstack where zeros zeros_like",
    aprsom: "aprsom hbar incoming_state mixture outgoing_state supply_limit",
}
_ERRORS = [x for x in vars(builtins).values() if isinstance(x, type) and issubclass(x, Exception)]
_VALUES = [getattr(module, name) for module, names in _NAMES.items() for name in names.split()]
_TRUSTED = {id(x): x for x in (*_VALUES, *_ERRORS, tuple.__new__, Fraction, State, Solution)}
_ANNOTATIONS = ("typing", "collections.abc")

PLAIN = (type(None), type(...), bool, int, float, str, bytes, range, slice, Fraction, np.bool_, np.number)
"""Values that cannot change."""

_OF_ARRAYS = (
    "T all any argmax argmin argsort astype clip copy cumprod cumsum diagonal dot fill flatten item max"
    " min ndim nonzero prod ravel repeat reshape shape size sort squeeze sum take tolist transpose clear"
)
_OF_THE_PROTOCOL = (
    # a problem, its states and its junction
    "capacities data demands diagram diagrams distribution fill_level incoming inflow junction lanes"
    " outgoing priority states supply rho w v q mode shape"
    # a diagram, and its numbers
    " congested_density congested_state congestion demand flux free_density free_state lambda1 numbers q_max"
    " rho_dagger rho_max same saturation sigma state state_at_speed supply_state v_max velocity w_high w_low"
    " with_lanes zero compare difference is_zero maximum minimum number"
)
_INSPECTING = (np.ndarray, np.dtype, GeneratorType, FrameType, CodeType, FunctionType, type, BaseException)


def is_trusted(value: Any) -> bool:
    kind = value if isinstance(value, type) else type(value)
    if isinstance(value, GenericAlias):
        return is_trusted(value.__origin__)
    return id(value) in _TRUSTED or kind.__module__ in _ANNOTATIONS


def barred_attributes(*ours: object) -> set[str]:
    """Those by which code could tell a symbol from a number. `ours` are the objects that it is given."""
    names = {name for x in (*ours, *_INSPECTING) for name in dir(x)} | {"format", "format_map"}
    return names - {*_OF_ARRAYS.split(), *_OF_THE_PROTOCOL.split()}
