/** Snoopy's XML, spelt out here so that the reader's tests do not rest on our writer. */

const cell = (name, text) => `<${name}>\n <![CDATA[${text}]]>\n</${name}>`;

/** A table whose first row holds the column labels. */
export const table = (rows, active = 0) => ({ rows, active });

function attribute([name, value]) {
  if (typeof value !== "object") return `<attribute name="${name}">\n <![CDATA[${value}]]>\n</attribute>`;
  const [head, ...body] = value.rows;
  const rows = body.map((row) => `<colList_row>${row.map((text) => cell("colList_col", text)).join("")}</colList_row>`);
  return `<attribute name="${name}" type="ColList"><colList active_row="${value.active}">
    <colList_head>${head.map((text) => cell("colList_colLabel", text)).join("")}</colList_head>
    <colList_body>${rows.join("")}</colList_body></colList></attribute>`;
}

const element =
  (item) =>
  (className, own, attributes = {}, inner = "") => ({
    item,
    xml: `<${item}class name="${className}"><${item} ${own}>${Object.entries(attributes).map(attribute).join("")}${inner}</${item}></${item}class>`,
  });

export const node = element("node");
export const edge = element("edge");
export const metadata = (className, attributes, inner = "") => element("metadata")(className, "", attributes, inner);
export const graphics = (...each) =>
  `<graphics>${each.map((text) => `<graphic ${text}${text.includes(">") ? "</graphic>" : "/>"}`).join("")}</graphics>`;

export function snoopy(netClass, ...elements) {
  const groups = ["node", "edge", "metadata"].map(
    (item) =>
      `<${item}classes>${elements.flatMap((each) => (each.item === item ? each.xml : [])).join("\n")}</${item}classes>`,
  );
  return `<?xml version="1.0"?>\n<Snoopy version="2" revision="1.13"><netclass name="${netClass}"/>${groups.join("")}</Snoopy>`;
}
