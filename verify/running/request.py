"""What to check, and how."""

from dataclasses import dataclass
from pathlib import Path

from model.flux.spec import BUILT_IN, ModelSpec
from model.shape import Shape
from verify.claim import Claim
from verify.job import PROFILES, Profile


@dataclass(frozen=True)
class Request:
    ids: tuple[str, ...] = ()
    """Ids or prefixes; none means every claim, or only `own_claims` if there are any."""
    own_claims: tuple[Claim, ...] = ()
    models: tuple[ModelSpec, ...] = tuple(BUILT_IN.values())
    shapes: tuple[Shape, ...] = (Shape(2, 2),)
    solvers: tuple[str, ...] = ("aprsom",)
    variants: tuple[str, ...] = ("",)
    engines: tuple[str, ...] = ()
    """Keep to these engines; none means all."""
    profile: Profile = PROFILES["default"]
    seed: int = 0
    cross_check: bool = False
    baseline: Path | None = None
    out: Path = Path("verify-report")
    jobs: int = 1
    scheduler: str | None = None
    resume: bool = False
    apart: bool = False
    """Give even one job a worker, which can be ended, and whose processes end with it."""
