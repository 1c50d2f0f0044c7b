"""A case of the SBML Test Suite in libRoadRunner (CVODE)."""

import roadrunner

from serve import serve
from suite_case import columns_of


def simulate(path, end, intervals):
    columns = columns_of(path)
    runner = roadrunner.RoadRunner(path)
    runner.integrator.relative_tolerance = 1e-9
    runner.integrator.absolute_tolerance = 1e-14
    runner.integrator.maximum_num_steps = 200_000
    rows = runner.simulate(0, end, intervals + 1, [f"[{name}]" if diluted else name for name, diluted in columns.items()])
    return {name: rows[:, column] for column, name in enumerate(columns)}


serve(simulate)
