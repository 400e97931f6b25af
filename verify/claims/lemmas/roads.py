"""§3: the states that a junction may put on an incoming or an outgoing road, and the supplies of (P1)."""

from dataclasses import replace
from functools import partial

from verify.claim import Claim
from verify.claims.lemmas.wording import chord, corrected, iff, lemma, states

_RIGHT_STATE = (*states("_plus"), "wL <= w_bar <= wR")
_DAGGER = (("v_plus", "V(rho_plus, w_plus)"), ("rho_dagger", "rho_dagger(w_bar, v_plus)"))


def claims() -> list[Claim]:
    return [*_incoming(), *_dagger(), *_outgoing(), *_standing_contact(), *_demand_and_supply()]


def _incoming() -> list[Claim]:
    """`leaves`: each wave from U⁻ to Û has negative speed. A fan may end at the sonic point."""
    shock = f"{chord('rho_minus', 'rho_star', 'w_minus')} < 0"
    fan = "slope_above(rho_star, w_minus) <= 0"
    rho_wave = f"rho_star == rho_minus or ({shock} if rho_minus < rho_star else {fan})"
    definitions = (
        ("v_hat", "V(rho_hat, w_hat)"),
        ("rho_star", "rho_hat if w_hat == w_minus else rho_dagger(w_minus, v_hat)"),
        ("rho_tilde", "rho_tilde(rho_minus, w_minus)"),
        ("leaves", f"(w_hat == w_minus or v_hat < 0) and ({rho_wave})"),
    )

    def case(name: str, title: str, source: str, statement: str, hypothesis: str) -> Claim:
        given = (*states("_minus", "_hat"), hypothesis)
        return lemma(f"incoming.{name}", title, source, statement, *given, definitions=definitions)

    return [
        case(
            "vacuum",
            "An empty incoming road admits only its own state",
            "Prop. 3.3",
            iff("leaves", "w_hat == w_minus and rho_hat == 0"),
            "rho_minus == 0",
        ),
        case(
            "free",
            "A free incoming road admits its own state, and those beyond ρ̃",
            "Prop. 3.3, 1",
            iff("leaves", "w_hat == w_minus and (rho_hat == rho_minus or rho_hat > rho_tilde)"),
            "0 < rho_minus <= sigma(w_minus)",
        ),
        case(
            "congested",
            "A congested incoming road admits the states from σ on",
            "Prop. 3.3, 2",
            iff("leaves", "w_hat == w_minus and rho_hat >= sigma(w_minus)"),
            "rho_minus > sigma(w_minus)",
        ),
        case(
            "demand",
            "No admissible state carries more than the demand",
            "Prop. 3.3, (3.5)",
            "Q(rho_hat, w_hat) | <= | demand(rho_minus, w_minus)",
            "leaves",
        ),
    ]


def _dagger() -> list[Claim]:
    reachable = (*_RIGHT_STATE, "v_plus <= V_max(w_bar)")
    return [
        lemma(
            "dagger.unique",
            "Just one density gives drivers w̄ the speed v⁺",
            "Prop. 3.6",
            iff("V(rho, w_bar) == v_plus", "rho == rho_dagger"),
            *reachable,
            "admissible(rho, w_bar)",
            definitions=_DAGGER,
        ),
        lemma(
            "dagger.monotone",
            "ρ† does not fall as w grows",
            "Prop. 3.6, proof",
            "rho_dagger | <= | rho_dagger(w, v_plus)",
            *_RIGHT_STATE,
            "w_bar <= w <= wR",
            definitions=_DAGGER,
        ),
    ]


def _outgoing() -> list[Claim]:
    """`leaves`: each wave from Û = (ρ̂, w̄) to U⁺ has positive speed. A fan may start at the sonic point."""
    shock, fan = f"{chord('rho_hat', 'rho_dagger', 'w_bar')} > 0", "slope_below(rho_hat, w_bar) >= 0"
    rho_wave = f"rho_hat == rho_dagger or ({shock} if rho_hat < rho_dagger else {fan})"
    definitions = (
        *_DAGGER,
        ("rho_tilde", "rho_tilde(rho_dagger, w_bar)"),
        ("contact_leaves", "w_bar == w_plus or v_plus > 0"),
        ("leaves", f"contact_leaves and ({rho_wave})"),
    )

    def case(name: str, title: str, source: str, statement: str, hypothesis: str, cause: str = "") -> Claim:
        given = (*_RIGHT_STATE, "admissible(rho_hat, w_bar)", hypothesis)
        return lemma(
            f"outgoing.{name}", title, source, statement, *given, definitions=definitions, cause=cause
        )

    up_to_sigma = iff("leaves", "rho_hat <= sigma(w_bar)")
    congested = case(
        "congested",
        "If U† is congested, an outgoing road admits the densities below ρ̃†",
        "Prop. 3.7, (i) 2",
        iff("leaves", "rho_hat < rho_tilde"),
        "v_plus <= V_max(w_bar) and rho_dagger > sigma(w_bar)",
        cause="U† itself is admissible too, and it is the only such state that carries the whole supply",
    )
    # With ρ̂ as a multiple of ρ†, the state Û = U† can be written down in fractions on every model.
    multiple = replace(congested, definitions=(*_DAGGER, ("rho_hat", "k*rho_dagger"), *definitions[2:]))
    printed = replace(
        multiple,
        hypotheses=(*congested.hypotheses, "w_bar != w_plus or k != 1"),
        note="Û = U⁺, which sends no wave at all, is not held against the statement.",
    )
    return [
        case(
            "free",
            "If U† is free, an outgoing road admits the densities up to σ",
            "Prop. 3.7, (i) 1",
            up_to_sigma,
            "v_plus <= V_max(w_bar) and rho_dagger <= sigma(w_bar)",
        ),
        printed,
        corrected(
            congested,
            "If U† is congested, an outgoing road admits the densities below ρ̃†, and ρ†",
            rhs="1 if rho_hat < rho_tilde or (rho_hat == rho_dagger and contact_leaves) else 0",
            readings=(2,),
        ),
        case(
            "vacuum",
            "If drivers w̄ cannot keep up, an outgoing road admits the densities up to σ",
            "Prop. 3.7, (ii)",
            up_to_sigma,
            "v_plus > V_max(w_bar)",
        ),
        case(
            "supply",
            "No admissible state carries more than the supply",
            "Prop. 3.7, (3.6)",
            "Q(rho_hat, w_bar) | <= | supply(w_bar, v_plus)",
            "leaves",
        ),
    ]


def _standing_contact() -> list[Claim]:
    given = (*states("_plus", "_minus"), "v_plus == 0", "rho_minus != rho_dagger")
    definitions = (_DAGGER[0], ("rho_dagger", "rho_dagger(w_minus, v_plus)"))
    claim = partial(lemma, definitions=definitions)
    return [
        claim(
            "standing_contact.shock",
            "Behind a standing w-wave, the ρ-wave is a shock",
            "Lemma 3.8",
            "rho_minus | < | rho_dagger",
            *given,
        ),
        claim(
            "standing_contact.speed",
            "Behind a standing w-wave, the ρ-wave does not move forward",
            "Lemma 3.8",
            f"{chord('rho_minus', 'rho_dagger', 'w_minus')} | <= | 0",
            *given,
        ),
    ]


def _demand_and_supply() -> list[Claim]:
    """The displays in the proof of (P1). There, w̄ is the mix ŵ_j that enters the road."""
    source = "Prop. A.1, proof"
    supply = lemma(
        "p1_supply",
        "The supply is Q(ρ_j, w_j) for a bad datum, and Qmax(w_j) for a good one",
        source,
        "supply(w_bar, v_plus) | == | Q(rho_plus, w_plus) if rho_dagger > sigma(w_bar) else Q_max(w_plus)",
        *_RIGHT_STATE,
        definitions=_DAGGER,
        cause="the supply is taken at the w of the drivers who enter, and not at the road's own",
        misprint=True,
    )
    return [
        lemma(
            "p1_demand",
            "The demand is Q(ρ_i, w_i) for a bad datum, and Qmax(w_i) for a good one",
            source,
            "demand(rho, w) | == | Q(rho, w) if rho < sigma(w) else Q_max(w)",
            *states(""),
        ),
        supply,
        corrected(
            supply,
            "The supply is Q(ρ†, ŵ_j) for a bad datum, and Qmax(ŵ_j) for a good one",
            rhs="Q(rho_dagger, w_bar) if rho_dagger > sigma(w_bar) else Q_max(w_bar)",
        ),
    ]
