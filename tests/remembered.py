"""Many tests ask z3 and Hypothesis the same. The arguments alone decide each answer, so it is kept.

The processes of one session share a folder of answers, which goes with the session.
"""

import hashlib
import os
import pickle
import uuid
from functools import wraps
from pathlib import Path

FOLDER = "APRSOM_VERIFY_TEST_ANSWERS"


def shared_folder():
    return Path(os.environ[FOLDER])


def remember_answers():
    from verify.proof.smt import query
    from verify.search import drawing

    folder, call, drawn = shared_folder(), query._SANDBOX.call, drawing.drawn

    def kept(question, work):
        path = folder / hashlib.sha256(repr(question).encode()).hexdigest()
        if not path.exists():
            (draft := folder / uuid.uuid4().hex).write_bytes(pickle.dumps(work()))
            draft.replace(path)
        return pickle.loads(path.read_bytes())

    def ask(seconds, function, *arguments):
        def work():
            return call(seconds, function, *arguments)

        return kept(("z3", arguments), work) if function is query.run_z3 else work()

    @wraps(drawn)
    def draw(*arguments):
        return kept(("drawn", arguments), lambda: drawn(*arguments))

    query._SANDBOX.call, drawing.drawn = ask, draw
