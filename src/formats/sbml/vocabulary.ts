import { vocabulary } from "../misspelt.ts";

const SPECIES = "initialAmount initialConcentration hasOnlySubstanceUnits boundaryCondition constant conversionFactor";
const REFERENCE = "id stoichiometry stoichiometryMath denominator";

export const SBML_WORDS = vocabulary({
  model: [
    "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartments listOfCompartmentTypes listOfSpecies",
    "listOfSpeciesTypes listOfParameters listOfInitialAssignments listOfRules listOfConstraints listOfReactions",
    "listOfEvents conversionFactor",
  ].join(" "),
  compartment: "size volume",
  species: SPECIES,
  specie: SPECIES,
  parameter: "value",
  localParameter: "value",
  reaction: "reversible fast listOfReactants listOfProducts listOfModifiers kineticLaw",
  speciesReference: REFERENCE,
  specieReference: REFERENCE,
  kineticLaw: "formula listOfParameters listOfLocalParameters",
  event: "useValuesFromTriggerTime trigger delay priority listOfEventAssignments",
  trigger: "initialValue persistent",
});
