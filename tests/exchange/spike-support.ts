export const TANK = `cpn [tank] {
constants: valuesets[Main:Slow]
flow: double inflow = [2:1]; double leak = [0:0];
places: continuous: Level = 0; Air = 1;
transitions: fill : : [Level + 1] : inflow; drain : : [Level - 1] : MassAction(leak);
}`;

export const spc = ({
  model = "",
  type = "continuous: { solver: BDF: { relTol: 1e-9; } }",
  interval = "0:4:4",
  more = "",
  exported = "places: [Level];",
  file = '"out.csv"',
  from = "tank.andl",
} = {}) => `/* Made up. */
import: { from: "${from}"; } // the model
configuration: {
  model: { ${model} }
  simulation: {
    name: "refill";
    type: ${type}
    interval: ${interval};
    ${more}
    export: { ${exported} csv: { sep: ";"; file: ${file}; } }
  }
}`;
