"""§5.1, the flux that returning waves bring to a junction; Remark 3.9; and what survives of Prop. 5.13."""

from functools import partial

from model.shape import Shape
from verify.claim import Claim

_ENGINES = ("histories", "fronts")
_claim = partial(Claim, subject="returning", engines=_ENGINES)
_with_c_star = partial(_claim, derive="verify.subjects.history:constants")

_ESTIMABLE = ("C_star_is_finite", "not vacuum")
_DELTA = (("delta_plus", "q_plus - q_minus"), ("delta_minus", "q_minus - q_plus"))
_TRANSONIC = ("incoming", "sigma < rho_minus")
_TURNED = "a w-wave can turn a rarefaction front round"
_ALONE = "a w-wave can leave the junction alone"
_GAP = (
    "Meetings with a vacuum are left out, as the system is not strictly hyperbolic there. If slow"
    " drivers cannot "
    "keep up behind the new w-wave, a vacuum opens, and the identity of Lemma 5.9 (b) fails."
)
_TREE = (
    "The roots are all waves of the tree that travel at t_o, of both families, which makes the right side "
    "largest. Each w-wave that crosses the branch counts once in TV_tree. Trees in which a w-wave comes with "
    "a vacuum are left out, since the system is not strictly hyperbolic there."
)


def claims(shape: Shape) -> list[Claim]:
    return [*_remarks(), *_lemma(), *_general(), *_incoming(), *_outgoing(shape), *_repaired()]


def _remarks() -> list[Claim]:
    pairs = partial(
        Claim,
        source="Remark 3.9",
        subject="emission",
        lhs="rho_waves",
        relation=">=",
        rhs="1",
        hypotheses=("not vacuum",),
        engines=("histories",),
        cause=_ALONE,
    )
    return [
        pairs("returning.pairs", "A ρ-wave follows each w-wave that leaves the junction", readings=(2,)),
        pairs(
            "returning.pairs_free",
            "A ρ-wave follows each w-wave that leaves the junction in free flow",
            hypotheses=("not vacuum", "rho_dagger <= sigma"),
            note="Prop. 3.7 (i).1 admits the state U† itself here, so this form does not rest on reading 2.",
        ),
        _claim(
            "returning.rho_wave",
            "A returning wave is a ρ-wave",
            "Remark 5.7",
            lhs="w_minus",
            relation="==",
            rhs="w_plus",
        ),
    ]


def _lemma() -> list[Claim]:
    daughter, mother = "q_new - q_left", "q_right - q_middle"
    away = ("crossing", "not vacuum")
    crossing = partial(_claim, source="Lemma 5.9 (b)", subject="encounter", hypotheses=away, note=_GAP)
    return [
        _claim(
            "returning.merging",
            "The flux variations of two ρ-waves that meet add up",
            "Lemma 5.9 (a)",
            subject="encounter",
            hypotheses=("not crossing",),
            lhs=daughter,
            relation="==",
            rhs=f"(q_middle - q_left) + ({mother})",
        ),
        crossing(
            "returning.crossing.identity",
            "The flux variation of a ρ-wave after a w-wave has crossed it",
            lhs=daughter,
            relation="==",
            rhs=f"(rho_new - rho_right)*v_new + ({mother}) + (rho_middle - rho_left)*v_left",
        ),
        crossing(
            "returning.crossing.kind",
            "A w-wave leaves a shock a shock, and a rarefaction a rarefaction",
            lhs="(rho_new - rho_left)*(rho_right - rho_middle)",
            relation=">",
            rhs="0",
        ),
        crossing(
            "returning.crossing.bound",
            "A w-wave changes the flux variation of a ρ-wave by at most C* times its own jump",
            hypotheses=("C_star_is_finite", *away),
            lhs=f"abs(({daughter}) - ({mother}))",
            relation="<=",
            rhs="C_star*abs(w_left - w_middle)",
            derive="verify.subjects.history:constants",
            note="This is what the proof of Prop. 5.10 takes from the lemma's mean value form. " + _GAP,
        ),
    ]


def _general() -> list[Claim]:
    general = partial(_with_c_star, hypotheses=_ESTIMABLE, relation="<=", definitions=_DELTA)
    return [
        general(
            "returning.general",
            "The flux variation of a returning wave is bounded by its tree",
            "Prop. 5.10, (5.9)",
            lhs="max(delta_plus - roots_plus, delta_minus - roots_minus)",
            rhs="C_star*tv_tree",
            rests_on=("returning.merging", "returning.crossing"),
            note="The proposition pairs δ₊Q and δ₋Q with the roads the other way round from Def. 5.6. Both "
            f"signs are checked on both kinds of road, each against the roots' same sign. {_TREE}",
        ),
        general(
            "returning.general_sharp",
            "The same with half the constant, and with the branch's own ρ-waves for roots",
            "Prop. 5.10, sharpened",
            lhs="max(delta_plus - branch_plus, delta_minus - branch_minus)",
            rhs="C_star/2*tv_tree",
            note="This implies Prop. 5.10 whichever waves are taken for the roots of the tree.",
        ),
    ]


def _incoming() -> list[Claim]:
    lowers = partial(_claim, lhs="delta_q", relation="<", rhs="0")
    crossed = (*_TRANSONIC, "rho_plus < rho_tilde", "one_crossing")
    return [
        lowers(
            "returning.incoming.shock",
            "A shock that returns on an incoming road lowers the flux",
            "Prop. 5.12, first bullet (a)",
            hypotheses=("incoming", "rho_minus < rho_plus"),
        ),
        lowers(
            "returning.incoming.rarefaction",
            "So does a transonic rarefaction whose right state carries more flux",
            "Prop. 5.12, first bullet (b)",
            hypotheses=(*_TRANSONIC, "rho_tilde < rho_plus < sigma"),
            note="Such a front has a negative Rankine-Hugoniot speed, so it moves away from the junction.",
        ),
        lowers(
            "returning.incoming.rho_only",
            "So does a wave whose tree holds ρ-waves alone",
            "Prop. 5.12, first bullet (c)",
            hypotheses=("incoming", "w_waves == 0"),
        ),
        _claim(
            "returning.incoming.crossed_sign",
            "A transonic rarefaction that one w-wave has turned round raises the flux",
            "Prop. 5.12, second bullet, (5.14)",
            hypotheses=crossed,
            lhs="delta_q",
            relation=">",
            rhs="0",
        ),
        _with_c_star(
            "returning.incoming.crossed",
            "It raises the flux by less than C* times the jump in w",
            "Prop. 5.12, second bullet, (5.14)",
            hypotheses=(*_ESTIMABLE, *crossed),
            lhs="delta_q",
            relation="<",
            rhs="C_star*abs(w_minus - w_origin)",
            rests_on=("returning.crossing",),
        ),
        _with_c_star(
            "returning.incoming.general",
            "A rarefaction that raises the flux on an incoming road is bounded by its tree",
            "Prop. 5.12, third bullet, (5.15)",
            hypotheses=(*_ESTIMABLE, "incoming", "rho_plus < rho_minus", "delta_q > 0"),
            lhs="delta_q",
            relation="<=",
            rhs="C_star*tv_tree + roots_minus",
            rests_on=("returning.general",),
            note=_TREE,
        ),
    ]


def _outgoing(shape: Shape) -> list[Claim]:
    outgoing = partial(
        _claim,
        source="Prop. 5.13, (5.16)",
        lhs="delta_q",
        relation="<",
        rhs="0",
        readings=(2,),
        rests_on=("returning.pairs",),
        cause=_TURNED,
        note="A front that moves toward the junction on an outgoing road is a shock exactly if δ₊Q < 0.",
    )
    title, hypotheses = (
        "A wave that returns on an outgoing road lowers the flux",
        ("not incoming", "not vacuum"),
    )
    return [
        outgoing("returning.outgoing", title, hypotheses=hypotheses, engines=(*_ENGINES, "variation")),
        outgoing(
            f"returning.outgoing.{shape}",
            f"{title}, at a {shape.n} × {shape.m} junction",
            hypotheses=(*hypotheses, f"n == {shape.n}", f"m == {shape.m}"),
        ),
    ]


def _repaired() -> list[Claim]:
    bounded = partial(_with_c_star, lhs="delta_q", relation="<", rhs="C_star/2*abs(w_minus - w_origin)")
    note = "The jump in w between departure and return is at most TV_tree. The roots add nothing."
    return [
        bounded(
            "repaired.returning_outgoing",
            "A wave that returns on an outgoing road raises the flux by less than C*/2 times its change in w",
            "Prop. 5.13, repaired",
            hypotheses=(*_ESTIMABLE, "not incoming"),
            corrects="returning.outgoing",
            note=note,
        ),
        _claim(
            "repaired.returning_same_w",
            "A wave that returns with the w that it left with lowers the flux",
            "Prop. 5.13, repaired",
            hypotheses=("not vacuum", "w_minus == w_origin"),
            lhs="delta_q",
            relation="<",
            rhs="0",
            note="This holds on both kinds of road, and needs no C*.",
        ),
        bounded(
            "repaired.returning_incoming",
            "A wave that returns on an incoming road raises the flux by less than C*/2 times its change in w",
            "Prop. 5.12, sharpened",
            hypotheses=(*_ESTIMABLE, "incoming"),
            note=note,
        ),
    ]
