import type { Term } from "./formula.ts";
import type { Entity, Participant, StatementReader } from "./model.ts";

const EVENT_FLAGS = ["t0", "persistent", "fromTrigger"];

function readSide(statements: StatementReader): Participant[] {
  const { scanner } = statements;
  const side: Participant[] = [];
  if (scanner.ends() || scanner.sees("->") || scanner.sees("=>")) return side;
  do {
    const at = scanner.peek().offset;
    const sign = scanner.accept("-") ? -1 : 1;
    const value = scanner.peek().kind === "number" ? Number(scanner.take().text) : 1;
    let count: Term = { kind: "number", value: sign * value, at };
    let species = statements.named();
    if (scanner.seesName() || scanner.sees("$")) {
      if (count.value !== 1) throw scanner.expected('"+" or an arrow');
      count = { kind: "name", name: species.name, at };
      species = statements.named();
    }
    side.push({ species: statements.model.entity(species.name, at, "species").name, count });
  } while (scanner.accept("+"));
  return side;
}

/** `A + 2 B -> C; law in compartment`. */
export function readReaction(statements: StatementReader, { name }: Entity): Entity {
  const { scanner } = statements;
  const entity = statements.model.entity(name, scanner.peek().offset, "reaction");
  if (entity.reaction && !name.includes(".")) throw scanner.error(`There are two reactions called ${name}`);
  const reactants = readSide(statements);
  const arrow = scanner.accept("->", "=>");
  if (!arrow) throw scanner.expected('"+" or an arrow');
  entity.reaction = { reversible: arrow === "->", reactants, products: readSide(statements) };
  if (!scanner.accept(";")) throw scanner.expected('";" and the rate');
  if (!scanner.ends() && !scanner.sees("in")) entity.value = statements.formula();
  statements.place(entity);
  return entity;
}

/** `at delay after trigger, option = value: x = 1, y = 2`. */
export function readEvent(statements: StatementReader, { name }: Entity): Entity {
  const { scanner } = statements;
  const entity = statements.model.entity(name, scanner.peek().offset, "event");
  if (entity.event && !name.includes(".")) throw scanner.error(`There are two events called ${name}`);
  scanner.expect("at");
  const first = statements.formula();
  const timing = scanner.accept("after") ? { delay: first, trigger: statements.formula() } : { trigger: first };
  const flags = new Map<string, boolean>();
  let priority: Term | undefined;
  while (scanner.accept(",")) {
    const option = scanner.accept("priority", ...EVENT_FLAGS);
    if (!option) throw scanner.expected("priority, t0, persistent or fromTrigger");
    scanner.expect("=");
    const value = statements.formula();
    const truth = value.kind === "builtIn" ? value.name : "";
    if (option === "priority") priority = value;
    else if (truth === "true" || truth === "false") flags.set(option, truth === "true");
    else throw scanner.error(`${option} must be true or false`, value.at);
  }
  scanner.expect(":");
  scanner.skipLineEnds();
  const assignments: [string, Term][] = [];
  while (!scanner.ends()) {
    const variable = statements.named().name;
    scanner.expect("=");
    assignments.push([variable, statements.formula()]);
    if (!scanner.accept(",", ":")) break;
    scanner.skipLineEnds();
  }
  entity.event = { ...timing, priority, flags, assignments };
  return entity;
}
