export const unit = (kind, scale = 0) => `<listOfUnitDefinitions><unitDefinition id="u"><listOfUnits>
  <unit kind="${kind}" exponent="1" scale="${scale}" multiplier="1"/></listOfUnits></unitDefinition></listOfUnitDefinitions>`;

/** A decays at the rate 1, in a compartment of size 2. */
export function sbmlDecay({ level = 3, units = "", given = 'initialAmount="1"' } = {}) {
  return `<sbml xmlns="http://www.sbml.org/sbml/level${level}/version${level === 3 ? "2/core" : 4}" level="${level}" version="${level === 3 ? 2 : 4}">
    <model id="m">${units}<listOfCompartments><compartment id="cell" size="2" constant="true"/></listOfCompartments>
    <listOfSpecies><species id="A" compartment="cell" ${given} ${units && 'substanceUnits="u"'} hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/></listOfSpecies>
    <listOfReactions><reaction id="r" reversible="false"><listOfReactants><speciesReference species="A" stoichiometry="1"/></listOfReactants>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>A</ci></apply></math></kineticLaw>
    </reaction></listOfReactions></model></sbml>`;
}
