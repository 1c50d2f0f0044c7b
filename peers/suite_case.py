"""What a case of the SBML Test Suite asks for."""

import re


def columns_of(path):
    """Each variable, and whether it is wanted as a concentration."""
    with open(re.sub(r"sbml-l\dv\d\.xml$", "settings.txt", path)) as file:
        settings = dict(line.split(":", 1) for line in file if ":" in line)
    names, diluted = (re.findall(r"[^\s,]+", settings.get(key, "")) for key in ("variables", "concentration"))
    return {name: name in diluted for name in names}
