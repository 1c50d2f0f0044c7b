import { isNumber, ZERO } from "../expr/expr.ts";
import type { PlaceGroup, TransitionFamily } from "../net/flat.ts";
import { InputError } from "../problem.ts";
import { whenBound } from "./bindings.ts";
import { isTerm } from "./counts.ts";
import { compileColours, subtracts } from "./multisets.ts";
import { countsAtZero, type InscribedSummand, inscribedSummands, type Role, Roles } from "./roles.ts";
import type { Unknown } from "./solve.ts";
import { Strays } from "./strays.ts";
import { Growing, TableBuilder, type TableColumn } from "./tables.ts";
import { type Binding, compile, type Evaluate } from "./terms.ts";
import { isArc, type Template } from "./transitions.ts";

/** The places of the unfolded net. */
export interface Places {
  readonly groups: readonly PlaceGroup[];
  readonly groupIndex: ReadonlyMap<string, number>;
  /** Scratch, all 0 between instances: one more than a place's position among those that the instance touches. */
  readonly touched: Int32Array;
}

interface Family {
  readonly roles: Roles;
  readonly slots: readonly Role[];
  readonly places: Growing<Int32Array>;
  readonly params: Growing<Float64Array>;
  readonly bindings: TableBuilder;
  count: number;
}

/** Sorts the instances of one transition into families: those whose places have the same roles. */
export class FamilyBuilder {
  readonly strays: Strays;
  private readonly summands: readonly InscribedSummand[];
  private readonly collectors: readonly ((binding: Binding) => void)[];
  private readonly rows: readonly Evaluate[];
  private readonly params: readonly Evaluate[];
  private readonly paramValues: Float64Array;
  /** The params that decide what `--` leaves over, and so which arcs there are. */
  private readonly fixedParams: readonly number[];
  private readonly unknowns: readonly Unknown[];
  private readonly columns: readonly TableColumn[];
  private readonly variants = new Map<number | string, Roles>();
  private readonly byHash = new Map<number, Family[]>();
  private readonly families: Family[] = [];
  /** The instance in hand: its variant, and the places that it touches with their roles. */
  private roles!: Roles;
  touchedCount = 0;
  private readonly touchedPlaces: number[] = [];
  private readonly touchedRoles: Role[] = [];

  constructor(
    private readonly template: Template,
    private readonly places: Places,
  ) {
    this.strays = new Strays(template.variables);
    this.summands = inscribedSummands(template);
    this.collectors = this.summands.map((summand, k) => this.collector(summand, k));
    this.rows = template.rows.map(({ predicate }) => compile(predicate));
    this.params = template.params.terms.map(compile);
    this.paramValues = new Float64Array(this.params.length);
    const subtracting = new Set(template.inscriptions.filter(({ multiset }) => subtracts(multiset)));
    this.fixedParams = this.summands.flatMap(({ inscription, count }) =>
      count.kind === "ref" && subtracting.has(inscription) ? [count.index] : [],
    );
    this.unknowns = template.variables.flatMap(({ unknowns }) => unknowns);
    this.columns = template.variables.flatMap(({ name, unknowns }) =>
      unknowns.map(({ set }, k) => ({ name: unknowns.length > 1 ? `${name}:${k + 1}` : name, set })),
    );
  }

  private collector({ summand, inscription, count }: InscribedSummand, k: number): (binding: Binding) => void {
    const { groups, groupIndex, touched } = this.places;
    const { first } = groups[groupIndex.get(inscription.place.name) ?? 0];
    const { touchedPlaces, touchedRoles } = this;
    const touch = (position: number) => {
      const place = first + position;
      if (touched[place] === 0) {
        touchedPlaces[this.touchedCount] = place;
        touchedRoles[this.touchedCount] = this.roles.none;
        touched[place] = ++this.touchedCount;
      }
      touchedRoles[touched[place] - 1] = this.roles.extend(touchedRoles[touched[place] - 1], k);
    };
    const visitColours = compileColours(summand, inscription.domain, touch, this.strays.watch(summand, inscription));
    const holds = compile(summand.predicate);
    const { source } = inscription;
    const mayVanish = isTerm(summand.count) && count.kind === "ref" && !(isArc(source) && countsAtZero(source.kind));
    return (binding) => {
      if (!holds(binding)) return;
      const value = count.kind === "ref" ? this.paramValues[count.index] : 1;
      if (Number.isNaN(value)) throw this.fault(binding, `a count for ${inscription.place.name} has no value`);
      if (value !== 0 || !mayVanish) visitColours(binding);
    };
  }

  private fault(binding: Binding, message: string): InputError {
    return new InputError(message + whenBound(this.template.variables, binding));
  }

  private variantOf(row: number): Roles {
    const { fixedParams, paramValues, template } = this;
    const key = fixedParams.length === 0 ? row : `${row} ${fixedParams.map((k) => paramValues[k])}`;
    let roles = this.variants.get(key);
    if (!roles) {
      const fixed = new Map(fixedParams.map((k) => [k, paramValues[k]]));
      roles = new Roles(template, this.summands, template.rows[row]?.parts ?? [ZERO], fixed);
      this.variants.set(key, roles);
    }
    return roles;
  }

  private familyOf(order: readonly number[]): Family {
    const { roles, touchedRoles } = this;
    let hash = 0;
    for (const k of order) hash = (Math.imul(hash, 31) + touchedRoles[k].id) & 0x3fffffff;
    const alike = this.byHash.get(hash) ?? [];
    for (const family of alike) {
      if (family.roles !== roles || family.slots.length !== order.length) continue;
      if (order.every((k, slot) => family.slots[slot] === touchedRoles[k])) return family;
    }
    const family: Family = {
      roles,
      slots: order.map((k) => touchedRoles[k]),
      places: new Growing(Int32Array),
      params: new Growing(Float64Array),
      bindings: new TableBuilder(this.columns),
      count: 0,
    };
    alike.push(family);
    this.byHash.set(hash, alike);
    this.families.push(family);
    return family;
  }

  /** Adds the instance for a binding, unless it has no arcs. Returns how many arcs and other slots it has. */
  add(binding: Binding): number {
    const { params, paramValues, rows, touchedPlaces, touchedRoles } = this;
    for (let k = 0; k < params.length; k++) paramValues[k] = params[k](binding);
    let row = 0;
    while (row < rows.length && !rows[row](binding)) row++;
    this.roles = this.variantOf(row);
    this.touchedCount = 0;
    for (const collect of this.collectors) collect(binding);

    const order: number[] = [];
    let [arcs, onlyRead, sorted, lastId] = [0, 0, true, 0];
    for (let k = 0; k < this.touchedCount; k++) {
      this.places.touched[touchedPlaces[k]] = 0;
      const effect = this.roles.effectOf(touchedRoles[k]);
      if (effect.arcs.length === 0 && effect.readers.length === 0) continue;
      arcs += effect.arcs.length;
      if (effect.arcs.length === 0) onlyRead++;
      sorted &&= lastId <= touchedRoles[k].id;
      lastId = touchedRoles[k].id;
      order.push(k);
    }
    this.strays.settle(arcs > 0 ? binding : undefined);
    if (arcs === 0) return 0;
    const { kind } = this.template.transition;
    if (row === rows.length && (kind === "deterministic" || kind === "scheduled" || kind === "event")) {
      throw this.fault(binding, `no row of its ${kind === "scheduled" ? "schedule" : "delay"} applies`);
    }
    if (!sorted) order.sort((a, b) => touchedRoles[a].id - touchedRoles[b].id);
    const family = this.familyOf(order);
    family.count++;
    for (const k of order) family.places.push(touchedPlaces[k]);
    for (let k = 0; k < params.length; k++) family.params.push(paramValues[k]);
    for (let k = 0; k < this.unknowns.length; k++) family.bindings.push(k, binding[this.unknowns[k].index]);
    return arcs + onlyRead;
  }

  /** The fewest arcs that any instance can have, as far as that shows without a binding. */
  get leastArcs(): number {
    const leaves = new Map(this.unknowns.map(({ index, set }) => [index, set]));
    const sure = new Map<unknown, number>();
    for (const { summand, inscription, count } of this.summands) {
      const { domain, multiset, source } = inscription;
      const isAlways = summand.predicate.op === "const" && summand.predicate.value === 1;
      if (!isArc(source) || !isAlways || count.kind === "ref" || isNumber(count, 0) || subtracts(multiset)) continue;
      let [colours, leaf] = [domain.isFull || summand.colour[0] === domain ? 1 : 0, 0];
      for (const part of summand.colour) {
        if (!("op" in part)) colours *= part.size;
        else if (part.op !== "var" || leaves.get(part.index) !== domain.leaves[leaf]) colours = 0;
        leaf += "op" in part ? 1 : part.leaves.length;
      }
      const arc = `${source.kind} ${source.place}`;
      sure.set(arc, Math.max(colours, sure.get(arc) ?? 0));
    }
    return [...sure.values()].reduce((a, b) => a + b, 0);
  }

  finish(firstInstance: number): TransitionFamily[] {
    const { name, kind, reversible = false } = this.template.transition;
    let next = firstInstance;
    return this.families.map(({ roles, slots, places, params, bindings, count }) => {
      next += count;
      return {
        name,
        kind,
        reversible,
        first: next - count,
        count,
        ...(this.columns.some(({ set }) => set.kind !== "dot") && { bindings: bindings.finish() }),
        slots: slots.map((role) => this.places.groupIndex.get(roles.effectOf(role).place) ?? 0),
        places: places.finish(),
        paramCount: this.params.length,
        params: params.finish(),
        ...roles.formulasOf(slots),
      };
    });
  }
}
