"""Time courses from libRoadRunner (CVODE), with species as amounts."""

import roadrunner

from serve import serve

RELATIVE = 1e-10
# Small curves need the first. Round-off keeps some models from meeting it.
ABSOLUTES = (1e-22, 1e-16, 1e-12)


def load(path):
    """Its cache of symbols spoils the code of some valid models with several piecewise laws."""
    config = roadrunner.Config
    try:
        return roadrunner.RoadRunner(path)
    except RuntimeError as error:
        if "Corrupt Generated Function" not in str(error):
            raise
    config.setValue(config.LLVM_SYMBOL_CACHE, False)
    try:
        return roadrunner.RoadRunner(path)
    finally:
        config.setValue(config.LLVM_SYMBOL_CACHE, True)


def simulate(path, end, intervals):
    runner = load(path)
    model = runner.model
    names = [
        *model.getFloatingSpeciesIds(),
        *model.getBoundarySpeciesIds(),
        *model.getGlobalParameterIds(),
        *model.getCompartmentIds(),
    ]
    for absolute in ABSOLUTES:
        runner.integrator.relative_tolerance = RELATIVE
        runner.integrator.absolute_tolerance = absolute
        runner.integrator.maximum_num_steps = 200_000
        try:
            rows = runner.simulate(0, end, intervals + 1, ["time", *names])
            return {name: rows[:, column + 1] for column, name in enumerate(names)}
        except RuntimeError:
            if absolute == ABSOLUTES[-1]:
                raise
            runner = load(path)


serve(simulate)
