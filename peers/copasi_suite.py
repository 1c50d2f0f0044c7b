"""A case of the SBML Test Suite in COPASI (LSODA)."""

import os

import basico
import COPASI

from serve import serve
from suite_case import columns_of


def simulate(path, end, intervals):
    os.chdir(os.path.dirname(path))
    data = basico.load_model(path)
    model = data.getModel()
    species = {one.getSBMLId(): one for one in model.getMetabolites()}
    values = {one.getSBMLId(): one.getValueReference() for one in [*model.getCompartments(), *model.getModelValues()]}
    values.update({one.getSBMLId(): one.getFluxReference() for one in model.getReactions()})
    columns = columns_of(path)

    def reference(name):
        if name not in species:
            return values[name]
        return species[name].getConcentrationReference() if columns[name] else species[name].getValueReference()

    handler = COPASI.CDataHandler()
    for name in columns:
        handler.addDuringName(COPASI.CRegisteredCommonName(reference(name).getCN().getString()))
    task = data.getTask("Time-Course")
    task.setMethodType(COPASI.CTaskEnum.Method_deterministic)
    problem, method = task.getProblem(), task.getMethod()
    problem.setAutomaticStepSize(False)
    problem.setOutputEvent(False)
    problem.setDuration(end)
    problem.setStepNumber(intervals)
    method.getParameter("Relative Tolerance").setDblValue(1e-9)
    method.getParameter("Absolute Tolerance").setDblValue(1e-14)
    if not (task.initializeRawWithOutputHandler(COPASI.CCopasiTask.OUTPUT_UI, handler) and task.processRaw(True)):
        raise RuntimeError(COPASI.CCopasiMessage.getAllMessageText())
    rows = [handler.getNthRow(row) for row in range(handler.getNumRowsDuring())]
    if len(rows) != intervals + 1:
        raise RuntimeError(f"it stops after {len(rows)} rows")
    particles = model.getQuantity2NumberFactor()
    return {
        name: [row[column] / (particles if name in species and not diluted else 1) for row in rows]
        for column, (name, diluted) in enumerate(columns.items())
    }


serve(simulate)
