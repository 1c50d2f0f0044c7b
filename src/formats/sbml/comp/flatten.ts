import type { Subnet } from "../../../engine/net/graphics.ts";
import type { Problem } from "../../../engine/problem.ts";
import type { Files } from "../../files.ts";
import { child, warningAt, type XmlElement } from "../../xml.ts";
import { Copier, holding } from "./copy.ts";
import { attribute, definitionFinder } from "./definitions.ts";
import { type Instance, instantiate } from "./instances.ts";

export interface Flat {
  readonly model: XmlElement;
  /** One for each submodel. They have no positions yet. */
  readonly subnets: readonly Subnet[];
  /** The subnet that each component of a submodel is drawn in. */
  readonly pages: ReadonlyMap<XmlElement, number>;
  readonly losses: readonly Problem[];
}

const isRemark = ({ name }: XmlElement) => name === "notes" || name === "annotation";

/** The model with its submodels written out, as the package `comp` defines. `x` of the submodel `A` is called `A__x`. */
export function flattened(root: XmlElement, model: XmlElement, files: Files, path: string): Flat {
  const [subnets, pages, remarks] = [[] as Subnet[], new Map<XmlElement, number>(), [] as Problem[]];
  if (!child(model, "listOfSubmodels")) return { model, subnets, pages, losses: [] };
  const document = { root, path };
  const top = instantiate({ model, document }, definitionFinder(document, files));
  const copier = new Copier(top);

  function partsOf(instance: Instance, page?: number): XmlElement[] {
    const own = instance.definition.model.children.filter((each) => instance === top || !isRemark(each));
    const lists = own.flatMap((list) => copier.copy(list, instance));
    if (page !== undefined) for (const member of lists.flatMap((list) => list.children)) pages.set(member, page);
    const inner = [...instance.submodels].flatMap(([element, submodel]) => {
      const list = child(instance.definition.model, "listOfSubmodels") ?? element;
      if (instance.deleted.has(element) || instance.deleted.has(list) || instance.replaced.has(element)) return [];
      const [id, name] = [subnets.length + 1, attribute(element, "id") ?? ""];
      const comment = attribute(element, "name") ?? attribute(submodel.definition.model, "name");
      subnets.push({ id, name, kind: "transition", x: 0, y: 0, ...(page && { page }), ...(comment && { comment }) });
      if ([...element.children, ...submodel.definition.model.children].some(isRemark)) {
        const at = instance.definition.document.via ?? element;
        remarks.push(warningAt(at, "The notes and annotations of submodels as a whole are not imported"));
      }
      return partsOf(submodel, id);
    });
    return [...lists, ...inner];
  }

  const parts = partsOf(top);
  return { model: holding(model, parts), subnets, pages, losses: remarks.slice(0, 1) };
}
