"""Lemmas 2.5 to 2.7: how ρ-waves and w-waves lie to one another."""

from verify.claim import Claim
from verify.claims.lemmas.wording import chord, corrected, iff, lemma, states


def claims() -> list[Claim]:
    return [*_contact(), *_monotone(), *_overtaking()]


def _contact() -> list[Claim]:
    """ρ* is the density at which drivers w* have the speed of U⁺."""
    given = (*states("_plus"), "wL <= w_star <= wR", "v_plus <= V_max(w_star)")
    middle = (("v_plus", "V(rho_plus, w_plus)"), ("rho_star", "rho_dagger(w_star, v_plus)"))
    quotients = (
        ("D_w", "(V(rho_plus, w_star) - v_plus)/(w_star - w_plus)"),
        ("D_rho", "(V(rho_star, w_star) - V(rho_plus, w_star))/(rho_star - rho_plus)"),
    )
    lower = lemma(
        "contact_lower",
        "Across a w-wave, the lower w has the lower density",
        "Lemma 2.5",
        "rho_star | < | rho_plus",
        *given,
        "w_star < w_plus",
        definitions=middle,
        cause="(H6) allows V_w = 0, and there the two densities are equal",
        misprint=True,
    )
    return [
        lemma(
            "contact_formula",
            "Across a w-wave, Δρ = -(V_w/V_ρ) Δw",
            "Lemma 2.5",
            "rho_star - rho_plus | == | -D_w/D_rho*(w_star - w_plus)",
            *given,
            "rho_plus <= rho_max(w_star)",
            "w_star != w_plus",
            "rho_star != rho_plus",
            definitions=(*middle, *quotients),
            note="By the mean value theorem, the two quotients are the lemma's two derivatives.",
        ),
        lower,
        corrected(lower, "Across a w-wave, the lower w does not have the higher density", relation="<="),
        lemma(
            "contact_higher",
            "Across a w-wave, the higher w does not have the lower density",
            "Lemma 2.5",
            "rho_star | >= | rho_plus",
            *given,
            "w_star >= w_plus",
            definitions=middle,
        ),
    ]


def _monotone() -> list[Claim]:
    printed = lemma(
        "monotone",
        "Two w-waves keep the order of the densities",
        "Lemma 2.6",
        iff("rho_minus < rho_plus", "rho_star < rho_hat"),
        *states("_minus", "_plus"),
        "wL <= w_star <= wR and v_minus <= V_max(w_star)",
        "wL <= w_hat <= wR and v_plus <= V_max(w_hat)",
        definitions=(
            ("v_minus", "V(rho_minus, w_minus)"),
            ("v_plus", "V(rho_plus, w_plus)"),
            ("rho_star", "rho_dagger(w_star, v_minus)"),
            ("rho_hat", "rho_dagger(w_hat, v_plus)"),
        ),
        cause="the statement leaves out w⁻ = w⁺ and w* = ŵ, which its proof uses",
        misprint=True,
    )
    hypotheses = (*printed.hypotheses, "w_minus == w_plus", "w_star == w_hat")
    return [printed, corrected(printed, "A ρ-wave keeps its kind across a w-wave", hypotheses=hypotheses)]


def _overtaking() -> list[Claim]:
    """The front edge of the ρ-wave from U1 to U2, against the w-wave that has U2 on its left."""
    given = ("admissible(rho1, w)", "admissible(rho2, w)", "rho1 != rho2", "s > 0")
    edge = (("s", f"{chord('rho1', 'rho2', 'w')} if rho1 < rho2 else slope_above(rho2, w)"),)
    return [
        lemma(
            "overtaking",
            "A ρ-wave cannot catch up with the w-wave ahead of it",
            "Lemma 2.7",
            "s | <= | V(rho2, w)",
            *given,
            definitions=edge,
        ),
        lemma(
            "overtaking_slower",
            "Away from the vacuum, a ρ-wave is slower than the w-wave ahead of it",
            "Lemma 2.7",
            "s | < | V(rho2, w)",
            *given,
            "rho1 > 0",
            "rho2 > 0",
            definitions=edge,
            note="Next to the vacuum the system is not strictly hyperbolic, and the two move side by side.",
        ),
    ]
