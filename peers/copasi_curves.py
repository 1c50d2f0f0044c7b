"""Time courses from COPASI (LSODA), with species as amounts."""

import basico

from serve import serve

RELATIVE = 1e-10
# Small curves need the first. Round-off keeps some models from meeting it.
ABSOLUTES = (1e-22, 1e-16, 1e-12)


def simulate(path, end, intervals):
    for absolute in ABSOLUTES:
        model = basico.load_model(path).getModel()
        table = basico.run_time_course(
            duration=end,
            intervals=intervals,
            automatic=False,
            output_event=False,
            method="deterministic",
            r_tol=RELATIVE,
            a_tol=absolute,
            max_steps=1_000_000,
            use_sbml_id=True,
            use_numbers=True,
        )
        if len(table) == intervals + 1:
            species = {one.getSBMLId() for one in model.getMetabolites()}
            particles = model.getQuantity2NumberFactor()
            return {name: table[name] / (particles if name in species else 1) for name in table.columns}
    raise RuntimeError(f"it stops after {len(table)} rows")


serve(simulate)
