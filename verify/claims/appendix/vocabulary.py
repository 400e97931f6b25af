"""Abbreviations, the names of lines, and the causes that false lines share.

From the subject come dq = |q̃ - q| and dw = |w̃ - w| on the wave's road. `h` is a hat and `t` a tilde.
"""

DEFINITIONS = (
    ("ap3", "a31*p1 + a32*p2"),
    ("ap4", "a41*p1 + a42*p2"),
    ("w12", "abs(w1 - w2)"),
    ("gh", "abs(d_gamma) + abs(d_hbar)"),
    ("cross", "abs(qh2*(qh1 - q1) - qh1*(qh2 - q2))"),
    ("moved", "abs(qh1 - q1) + abs(qh2 - q2)"),
    ("tv_q_after", "d_tv_q + dq"),
    ("tv_w_after", "d_tv_w + dw"),
)

LABELS = {
    **{f"q{road}": f"the flux on road {road}" for road in range(1, 5)},
    **{f"floor{road}": f"the lower bound on q̂{road}" for road in range(1, 5)},
    **{f"qh{road}": f"the formula for q̂{road}" for road in range(1, 5)},
    **{f"old{road}": f"the formula for q{road}" for road in range(1, 5)},
    "w3": "w on road 3",
    "w4": "w on road 4",
    "gamma": "ΔΓ",
    "gamma_before": "Γ(t̄-)",
    "gamma_after": "Γ(t̄+)",
    "hbar": "Δh̄",
    "hbar_before": "h̄(t̄-)",
    "hbar_after": "h̄(t̄+)",
    "tv_q": "ΔTV_Q",
    "tv_q_before": "TV_Q(t̄-)",
    "tv_q_after": "TV_Q(t̄+)",
    "tv_w": "ΔTV_w",
    "tv_w_before": "TV_w(t̄-)",
    "tv_w_after": "TV_w(t̄+)",
    "nothing": '"nothing happens"',
    "cases": '"two possibilities"',
    "angle": "the bound by tan β",
    "qstar": "the value of q*3",
}

INDEX = "the appendix prints a wrong index, or leaves out a hat"
FACTOR = "the appendix drops or adds a factor or a term"
EQUALS = "the appendix prints = for ≤"

SUPPLY = "the appendix holds the lines z3 and z4 still, but the supply moves with the mix of drivers"
LEFT_OUT = "Case A2 leaves out the solution at which road 1's demand binds first"
TAKEN_UP = "in Case C2 road 1 takes up the supply that road 2 leaves, so its flux can rise"
THROUGH_DAGGER = "the profile on an outgoing road passes through U†, which the appendix's TV_Q leaves out"
