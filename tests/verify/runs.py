"""Run the engines as a run does, in this process and without writing a report."""

import json
from dataclasses import replace
from pathlib import Path
from unittest import mock

from cases.model_file import find_model
from model.shape import Shape, read_shape
from verify.claims.catalogue import catalogue
from verify.job import PROFILES, Job
from verify.judge.replay import read_witness
from verify.judge.verdicts import weigh
from verify.judge.witness import certify
from verify.running.planning import plan
from verify.running.request import Request
from verify.running.runner import carry_out
from verify.running.stages import stages
from verify.search import pursuit

FAULTY = Path(__file__).parent / "solvers" / "faulty.py"
AWKWARD = FAULTY.with_name("awkward.py")
SQUARE, QUICK = Shape(2, 2), PROFILES["quick"]
BRIEF = replace(QUICK, effort=0.08)


class Caught(BaseException):
    pass


def claim_of(claim_id, shape=SQUARE):
    return next(claim for claim in catalogue(shape) if claim.id == claim_id)


def job_on(model, profile=QUICK, **options):
    return Job(find_model(model), SQUARE, profile, **options)


def planned(ids, solver="aprsom", shape="2x2", model="arz", **options):
    models, shapes = (find_model(model),), (read_shape(shape),)
    options = {"profile": QUICK} | options
    return plan(Request(tuple(ids), models=models, shapes=shapes, solvers=(str(solver),), **options))


def carried_out(staged):
    """The findings by place. A task that raises would else only leave its claims undecided."""
    finished = carry_out(staged, Request())
    assert not (errors := [error for found in finished.values() for error in found.errors]), errors[0]
    return finished


def evidence_in(staged):
    return [piece for found in carried_out(staged).values() for piece in found.evidence]


def evidence(job, claims, *engines):
    """Claims need not be those of the catalogue, so that a test can tamper with one."""
    return evidence_in(stages({job: list(claims)}, engines))


def weighed(pieces):
    return {
        name: weigh([p for p in pieces if p.claim == name]) for name in dict.fromkeys(p.claim for p in pieces)
    }


def verdicts(ids, solver="aprsom", **options):
    """Of a run that is briefer than a quick one."""
    return weighed(evidence_in(planned(ids, solver, **{"profile": BRIEF} | options).stages))


def first_witness(claim_id, solver="aprsom", **options):
    """What a quick run finds against this claim, with the run cut short there."""

    def stop(claim, *arguments):
        witness = certify(claim, *arguments)
        if claim.id == claim_id:
            raise Caught(witness)
        return witness

    chosen = planned(() if "own_claims" in options else [claim_id], solver, **options).claims
    only = {job: [claim for claim in claims if claim.id == claim_id] for job, claims in chosen.items()}
    try:
        with mock.patch.object(pursuit, "certify", stop):
            carried_out(stages(only, ()))
    except Caught as caught:
        return caught.args[0]
    return None


def replayed(witness, solver=None):
    return read_witness(json.loads(json.dumps(witness)), solver=solver and str(solver)).confirm()
