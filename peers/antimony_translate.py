"""Translates standard input with libAntimony: SBML to Antimony, or Antimony to flat SBML."""

import json
import sys

import antimony

text = sys.stdin.buffer.read().decode()
is_sbml = text.lstrip("\ufeff \r\n\t").startswith("<")
if (antimony.loadSBMLString if is_sbml else antimony.loadAntimonyString)(text) < 0:
    print(json.dumps({"failure": " ".join(antimony.getLastError().split())[:400]}))
else:
    write = antimony.getAntimonyString if is_sbml else antimony.getSBMLString
    print(json.dumps({"text": write(antimony.getMainModuleName())}))
