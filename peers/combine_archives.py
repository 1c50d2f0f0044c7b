"""What other tools make of COMBINE archives. Usage: TASK RESULT.json PATH..., where the result has an entry for each path."""

import io
import json
import sys
import tempfile
import traceback
import zipfile
from pathlib import Path

import numpy

COMBINE = "http://identifiers.org/combine.specifications/"


def stored(path):
    """The tables of the archive's reports.h5, by the ids of their outputs."""
    import h5py

    tables = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset):
            tables[name.split("/")[-1]] = {"labels": list(item.attrs["sedmlDataSetLabels"]), "columns": item[:].tolist()}

    h5py.File(io.BytesIO(zipfile.ZipFile(path).read("reports.h5"))).visititems(keep)
    return {"tables": tables}


def errors_in(document):
    errors = (document.getError(i) for i in range(document.getNumErrors()))
    return [error.getMessage() for error in errors if error.isError() or error.isFatal()]


def validated(path):
    """The errors that libCombine, libSEDML and libSBML find, and the SED-ML documents."""
    import libcombine
    import libsbml
    import libsedml

    archive = libcombine.CombineArchive()
    if not archive.initializeFromArchive(path):
        return ["libCombine cannot open it"], []
    errors = errors_in(libcombine.readOMEXFromString(zipfile.ZipFile(path).read("manifest.xml").decode()))
    documents = []
    for entry in (archive.getEntry(i) for i in range(archive.getNumEntries())):
        if entry.isFormat("sedml"):
            documents.append(libsedml.readSedMLFromString(archive.extractEntryToString(entry.getLocation())))
            errors += errors_in(documents[-1])
        elif entry.isFormat("sbml"):
            model = libsbml.readSBMLFromString(archive.extractEntryToString(entry.getLocation()))
            model.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
            model.checkConsistency()
            errors += errors_in(model)
    archive.cleanUp()
    return errors, documents


def run(path):
    """Those errors, and Tellurium's reports, with repeats one below another."""
    from tellurium.sedml.tesedml import executeCombineArchive

    errors, documents = validated(path)
    results = executeCombineArchive(path, createOutputs=False)
    values = {name: each for result in results.values() for name, each in result["dataGenerators"].items()}
    reports = [each for document in documents for each in document.getListOfOutputs() if each.getElementName() == "report"]

    def table(sets):
        columns = [numpy.nan_to_num(numpy.ravel(values[each.getDataReference()], order="F")).tolist() for each in sets]
        return {"labels": [each.getLabel() for each in sets], "columns": columns}

    return {"errors": errors, "tables": {each.getId(): table(each.getListOfDataSets()) for each in reports}}


def authored(path):
    """Writes an archive beside a text in Antimony and phraSED-ML, and runs it."""
    import phrasedml
    import tellurium

    model, experiment = Path(path).read_text().split("\nend\n")
    sbml = tellurium.antimonyToSBML(f"{model}\nend")
    Path(path).with_name("chain.xml").write_text(sbml)
    phrasedml.setWorkingDirectory(str(Path(path).parent))
    sedml = phrasedml.convertString(experiment)
    if sedml is None:
        raise ValueError(phrasedml.getLastError())
    archive = str(Path(path).with_suffix(".omex"))
    kinds = {"chain.xml": "sbml", "experiment.sedml": "sed-ml"}
    contents = "".join(f'<content location="{name}" format="{COMBINE}{kind}"/>' for name, kind in kinds.items())
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("manifest.xml", f'<omexManifest xmlns="{COMBINE}omex-manifest">{contents}</omexManifest>')
        files.writestr("chain.xml", sbml)
        files.writestr("experiment.sedml", sedml)
    return run(archive)


def attempt(work, path):
    try:
        return work(path)
    except Exception:
        return {"failure": traceback.format_exc(-2)}


if __name__ == "__main__":
    task, result, *paths = sys.argv[1:]
    tempfile.tempdir = str(Path(result).parent)
    work = {"stored": stored, "run": run, "authored": authored}[task]
    Path(result).write_text(json.dumps({path: attempt(work, path) for path in paths}))
