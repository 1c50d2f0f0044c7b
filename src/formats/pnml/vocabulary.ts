import { vocabulary } from "../unread.ts";

const OBJECT = "@id name graphics* toolspecific*";
const CONTENTS = `${OBJECT} page* net* place* transition* arc* referencePlace* referenceTransition* declaration*
  inputArc* outputArc* inhibitorArc* transportArc* labels*`;
const LABEL = "@value #text text value graphics* toolspecific*";
const TAPAAL_DRAWING =
  "@positionX @positionY @nameOffsetX @nameOffsetY @markingOffsetX @markingOffsetY @displayName @angle";
const TAPAAL_TIMING = `@urgent @player @priority @infiniteServer @distribution @firingMode @weight @value @rate
  @a @b @c @mean @stddev @shape @scale @p @logMean @logStddev`;
const ARC = `${OBJECT} ${TAPAAL_DRAWING} @source @target @type @inscription @weight
  inscription hlinscription weight type arctype arcpath* tagged colorinterval*`;

/** The standard's words, and those of PIPE, ProM, SNAKES, TAPAAL, Tina and WoPeD that are read or reported by name. */
export const PNML_WORDS = vocabulary({
  pnml: `net* toolspecific* declaration* constant* shared-place* shared-transition* query* k-bound feature snakes`,
  net: `${CONTENTS} @type @active token* tokenclass* definition* stategroup* finalmarkings queries*`,
  page: CONTENTS,
  "place shared-place": `${OBJECT} ${TAPAAL_DRAWING} @name @initialMarking @invariant
    initialMarking hlinitialMarking type capacity invariant colorinvariant*`,
  "transition shared-transition": `${OBJECT} ${TAPAAL_DRAWING} ${TAPAAL_TIMING} @name @guard
    condition guard delay rate timed infiniteServer priority orientation player`,
  "referencePlace referenceTransition": `${OBJECT} @ref`,
  "arc inputArc outputArc inhibitorArc": ARC,
  transportArc: `${ARC} @transition`,
  "name weight arctype type capacity invariant rate timed infiniteServer priority player": LABEL,
  initialMarking: `${LABEL} multiset`,
  inscription: `${LABEL} variable expression tuple multiarc test inhibitor flush`,
  "hlinitialMarking hlinscription condition declaration": `${LABEL} structure`,
  "place>type shared-place>type": `${LABEL} structure @domain object* left right container items min max step checker`,
});
