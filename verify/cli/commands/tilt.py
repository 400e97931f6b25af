"""`tilt`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from model.shape import Shape, read_shape
from verify.cli.commands.listing import ShapeOption

if TYPE_CHECKING:
    from model.flux.spec import ModelSpec

Models = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME|FILE", help="A built-in model or a model file. Repeatable; by default all."),
]
_SOLVERS = ("aprsom", "strict", "tilted")
_DEMANDS = (1.001, 0.999, 0.5)
"""Of road 1, as multiples of its flux at the priority point."""


def register(app: typer.Typer) -> None:
    app.command()(tilt)


def tilt(
    model: Models = None, shape: ShapeOption = "2x2", seed: Annotated[int, typer.Option(min=0)] = 0
) -> None:
    """Show why a model needs the solver `tilted`, and how far that moves the priorities and Γ."""
    from cases.model_file import find_model
    from model.flux.spec import BUILT_IN

    specs, size = [find_model(name) for name in model or BUILT_IN], read_shape(shape)
    for spec in specs:
        print(spec.name, *_cost(spec, size, seed), *_need(spec), sep="\n  ", flush=True)


def _cost(spec: "ModelSpec", shape: Shape, seed: int) -> Iterator[str]:
    from model.flux.rate_bound import rate_bound
    from verify.search.tilt_study import CASES, shifts

    if spec.w_range[0] == spec.w_range[1]:
        yield "All drivers are alike, so `tilted` is APRSOM."
        return
    mu, nu, low = (f"{float(x):g}" for x in rate_bound(spec))
    yield f"Proved: s_w/s ≤ {mu}/(1 + {nu}(w − {low}))."
    yield f"On {CASES:,} random {shape} junctions, the tilt changes"
    for name, shift in zip(("a priority", "Γ"), shifts(spec, shape, seed), strict=True):
        mean, rare = (f"{x:.2%}" if name == "Γ" else f"{x:.3f}" for x in shift[1:])
        yield f"  {name:<10} in {shift.changed:5.1%}; over all, mean {mean} and 99th percentile {rare}"


def _need(spec: "ModelSpec") -> Iterator[str]:
    from model.flux.choice import diagram_of
    from model.numbers.rounded import FLOAT
    from verify.proof.tilted.impossibility import certified_merge
    from verify.search.tilt_study import merged
    from verify.solvers.registry import BUILT_IN

    if (merge := certified_merge(spec)) is None:
        yield "No merge was found that rules out continuity, no holding and exact priorities together."
        return
    floats = diagram_of(spec, FLOAT)
    start, higher = (merge.g(floats, share) for share in (merge.p2, merge.beta))
    yield "Certified: no solver is continuous, free of holding and true to its priorities at the merge"
    yield (
        f"w = ({merge.w1}, {merge.w2}), v = {merge.v}, p2 = {merge.p2}, "
        f"where g(p2) = {start:.4g} < g({merge.beta}) = {higher:.4g}. The fluxes (q1, q2) there:"
    )
    yield f"  {'d1/g(p2)':<10}" + "".join(f"{name:<22}" for name in _SOLVERS).rstrip()
    for factor in _DEMANDS:
        fluxes = (
            merged(floats, BUILT_IN[name], merge.p2, merge[:2], merge.v, factor * start) for name in _SOLVERS
        )
        yield f"  {factor:<10}" + "".join(f"{f'{q1:.4g}, {q2:.4g}':<22}" for q1, q2 in fluxes).rstrip()
