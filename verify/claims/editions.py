"""When each claim took its present form, so that an older baseline is held only to what it knew."""

from verify.claims.catalogue import matches

EDITION = 3
_NEW_OR_RESTATED = {
    2: (
        "P4.single",
        "appendix.C3.i.tv_q_after.any",
        *(f"appendix.A3.ii.first.{line}" for line in ("qh1", "qh2", "qh4", "w3.1")),
        *(f"appendix.B3.ii.{line}" for line in ("qh1", "qh2", "qh4", "gamma", "hbar.2")),
        *(f"appendix.C2.ii.rho.{line}" for line in ("q3.2", "q4.2", "gamma.2", "w3", "w4", "tv_w")),
        *(f"appendix.C2.ii.both.{line}" for line in ("gamma", "w3", "w4", "tv_w_after", "tv_w")),
    ),
    3: (
        "abstract",
        "existence",
        "node",
        "tilted",
    ),
}
_LANES = 3
"""The edition that brought the variant."""


def edition_of(claim_id: str) -> int:
    changed = (k for k, ids in _NEW_OR_RESTATED.items() if any(matches(claim_id, prefix) for prefix in ids))
    return max(_LANES if claim_id.endswith(".lanes") else 1, *changed, 1)
