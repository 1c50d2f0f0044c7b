"""Answers each line of JSON on standard input with one on standard output."""

import json
import math
import os
import resource
import signal
import sys


def packed(curve):
    """A curve that never moves is one value. JSON has no word for what is not finite."""
    values = [value if math.isfinite(value) else json.dumps(value) for value in map(float, curve)]
    return values[:1] if len(set(values)) == 1 else values


def answer(simulate, request):
    try:
        curves = simulate(request["path"], request["end"], request["intervals"])
        return {"curves": {name: packed(curve) for name, curve in curves.items()}}
    except Exception as error:
        return {"failure": " ".join(str(error).split())[:300]}


def answer_apart(simulate, request):
    """In a process of its own, which may crash, and whose limit counts processor time: a busy machine changes nothing."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (request["seconds"], request["seconds"] + 1))
        # The solvers print their warnings from C.
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        with os.fdopen(writing, "w") as pipe:
            json.dump(answer(simulate, request), pipe)
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        text = pipe.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code == 0:
        return text
    slow = code == -signal.SIGXCPU
    return json.dumps({"failure": f"it takes over {request['seconds']} s" if slow else f"it crashes with code {code}"})


def serve(simulate):
    for line in sys.stdin:
        print(answer_apart(simulate, json.loads(line)), flush=True)
