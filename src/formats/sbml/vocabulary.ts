import { vocabulary } from "../unread.ts";

const BASE = "@metaid @sboTerm @id @name notes* annotation*";
const UNITS = "@substanceUnits @timeUnits";
const FORMULA = `${BASE} @formula math`;
const list = (members: string) => `${BASE} ...${members}`;

/** The core of every level. MathML is checked as it is read, and units and constraints are kept whole. */
export const SBML_WORDS = vocabulary({
  sbml: `${BASE} @level @version @*:required model`,
  model: `${BASE} ${UNITS} @volumeUnits @areaUnits @lengthUnits @extentUnits @conversionFactor
    listOfFunctionDefinitions* listOfUnitDefinitions* listOfCompartmentTypes* listOfSpeciesTypes* listOfCompartments*
    listOfSpecies* listOfParameters* listOfInitialAssignments* listOfRules* listOfConstraints* listOfReactions*
    listOfEvents*`,
  listOfFunctionDefinitions: list("functionDefinition"),
  listOfCompartments: list("compartment"),
  listOfSpecies: list("species specie"),
  "listOfParameters listOfLocalParameters": list("parameter localParameter"),
  listOfInitialAssignments: list("initialAssignment"),
  listOfRules: list(`assignmentRule rateRule algebraicRule
    parameterRule compartmentVolumeRule speciesConcentrationRule specieConcentrationRule`),
  listOfReactions: list("reaction"),
  "listOfReactants listOfProducts": list("speciesReference specieReference"),
  listOfModifiers: list("modifierSpeciesReference speciesReference"),
  listOfEvents: list("event"),
  listOfEventAssignments: list("eventAssignment"),
  "functionDefinition stoichiometryMath delay priority": `${BASE} math`,
  compartment: `${BASE} @size @volume @spatialDimensions @units @outside @constant @compartmentType`,
  "species specie": `${BASE} @compartment @initialAmount @initialConcentration @hasOnlySubstanceUnits
    @boundaryCondition @constant @conversionFactor @substanceUnits @spatialSizeUnits @units @charge @speciesType`,
  "parameter localParameter": `${BASE} @value @units @constant`,
  initialAssignment: `${FORMULA} @symbol`,
  "assignmentRule rateRule algebraicRule eventAssignment": `${FORMULA} @variable @type`,
  "parameterRule compartmentVolumeRule speciesConcentrationRule specieConcentrationRule": `${FORMULA} @type @units
    @compartment @species @specie`,
  reaction: `${BASE} @reversible @fast @compartment listOfReactants* listOfProducts* listOfModifiers* kineticLaw`,
  "speciesReference specieReference": `${BASE} @species @specie @stoichiometry @denominator @constant stoichiometryMath`,
  modifierSpeciesReference: `${BASE} @species`,
  kineticLaw: `${FORMULA} ${UNITS} listOfParameters* listOfLocalParameters*`,
  event: `${BASE} @useValuesFromTriggerTime @timeUnits trigger delay priority listOfEventAssignments*`,
  trigger: `${BASE} @initialValue @persistent math`,
});
