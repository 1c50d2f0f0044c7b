"""Prints libSBML's errors for each file named, one to a line, as `file<TAB>message`."""

import sys

import libsbml

for path in sys.argv[1:]:
    document = libsbml.readSBMLFromFile(path)
    document.checkConsistency()
    for index in range(document.getNumErrors()):
        error = document.getError(index)
        if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR:
            print(f"{path}\t{error.getErrorId()} {' '.join(error.getMessage().split())}")
