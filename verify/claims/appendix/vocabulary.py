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
SUPPLY_AND_FACTOR = "Case A3 ii) bounds ŵ as if q̂3 were q̃3, and without a factor p2/α31"
THROUGH_DAGGER = "the profile on an outgoing road passes through U†, which the appendix's TV_Q leaves out"

LEFT_OUT = "the two possibilities leave out a third, at which the other road's demand binds first"
NO_W_WAVE = "waves in ρ and w are not treated where a ρ-wave has no effect, and they do move the fluxes"
TAKEN_UP = "the text shows a solution with q̂1 ≤ q1, but road 1 can also take up what road 2 leaves"
HELD_BACK = "the text shows a solution with q2 ≤ q̂2, but q2 can also fall, as the text after it allows"
OTHER_MIX = "the text shows a solution with q̂3 = q̃3, but the supply can also move with the mix of drivers"
