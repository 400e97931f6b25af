"""Run the engines without writing a report."""

import json
from dataclasses import replace
from pathlib import Path
from unittest import mock

from cases.model_file import find_model
from model.shape import read_shape
from verify.profiles import PROFILES
from verify.replay import read_witness
from verify.running.planning import plan
from verify.running.request import Request
from verify.running.verdicts import weigh
from verify.search import refuter
from verify.witness import certify

FAULTY = Path(__file__).parent / "faulty.py"
EXAMPLES = Path(__file__).parents[2] / "examples"


class Caught(BaseException):
    pass


def planned(ids, solver="aprsom", shape="2x2", model="arz", **options):
    options = {"profile": PROFILES["quick"]} | options
    models, shapes = (find_model(model),), (read_shape(shape),)
    return plan(Request(tuple(ids), models=models, shapes=shapes, solvers=(str(solver),), **options))


def verdicts(ids, solver="aprsom", **options):
    """Of a run that is briefer than a quick one."""
    evidence, options = {}, options | {"profile": replace(PROFILES["quick"], effort=0.08)}
    for task in planned(ids, solver, **options).tasks:
        for piece in task.run().evidence:
            evidence.setdefault(piece.claim, []).append(piece)
    return {claim: weigh(pieces) for claim, pieces in evidence.items()}


def first_witness(claim_id, solver="aprsom", **options):
    """What a quick run finds against this claim, with the run cut short there."""

    def stop(claim, *arguments):
        witness = certify(claim, *arguments)
        if claim.id == claim_id:
            raise Caught(witness)
        return witness

    tasks = planned(() if "own_claims" in options else [claim_id], solver, **options).tasks
    try:
        with mock.patch.object(refuter, "certify", stop):
            for task in tasks:
                if any(claim.id == claim_id for claim in task.claims):
                    task.run()
    except Caught as caught:
        return caught.args[0]
    return None


def replayed(witness, solver=None):
    return read_witness(json.loads(json.dumps(witness)), solver=solver and str(solver)).confirm()
