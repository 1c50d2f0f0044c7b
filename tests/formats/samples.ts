import { readFileSync } from "node:fs";

export const modelText = (name) => readFileSync(new URL(`../models/${name}`, import.meta.url), "utf8");

/** Every kind of colour set, node and arc in one coloured hybrid net. */
export const EVERY_COLOUR = `colhpn [colours]
{
constants:
  valuesets[Main:Big]
all:
  int N = [2:3];
  double k = 0.5;
colorsets:
  Dot = {dot};
  Line = {1..N};
  Odd = {0,2,5..7};
  Flag = {true,false};
  enum Gene = {a,b,c};
  string Word = {"up","down"};
  index Cell = cell[1..2];
  Grid = PROD(Line,Line);
  Either = Line + Gene;
  Upper = Grid[x<y];
  Same = Gene;
variables:
  // The row.
  Line : x;
  Line : y;
  Gene : g;
colorfunctions:
  bool apart(Line p, Line q) { p!=q };
places:
discrete:
  Gene gene = 1\`all ++ 2\`a;
  Line row = [x>1] 3\`x;
  Either mixed = 1\`all;
  Word word = 1\`"up";
  Cell cells = 1\`all;
  Dot clock = 0\`dot;
continuous:
  Grid field = [x=1&y=2] 2.5\`(x,y);
  Upper upper {fix} = (k*2)\`all;
transitions:
  ratesets[Main:Fast]
continuous:
  spread {[apart(x,y)]} : [row {x}] : [field - {(x,y)}] & [field + {(y,x)}] : [x=1] k*field ++ [true] 0.1 : [x=1] 2*k ++ [true] 0.2;
stochastic:
  turn : [row < {9\`all}] : [gene - {g}] & [gene + {+g}] : MassAction(k);
immediate:
  clear : [clock = {3\`dot}] : [clock = {dot}] : 2;
deterministic:
  wait : [gene >= {2\`g}] : [clock + {dot}] : [g=a] 1 ++ [true] 2;
scheduled:
  tick : : [clock + {dot}] : 0, 1, _SimEnd;
}
`;

export const bytesOf = (text) => new TextEncoder().encode(text);

/** The problem that `work` throws. */
export function problemOf(work) {
  try {
    work();
  } catch (error) {
    if (error.problem) return error.problem;
    throw error;
  }
  throw new Error("Nothing was refused");
}

/** Names and comments that trouble TeX. */
export const AWKWARD = String.raw`// 100% of $5 & #1 ~ ^^5c \end{document} «ü» ${"`"} 😀
hpn ["\\input{x} _{a} & 細"]
{
constants:
  valuesets[Main:"[50%]"]
"a&b":
  double k__1 = [1e-7:2]; // *bold* \\ [x]
functions:
  f_(x_) = if(x_ < 1, x_^2, 1/x_);
places:
discrete:
  _ = 1; // ＼input ｛ ＄
  細胞 = 2;
continuous:
  Größe_α = 0.5;
  Łódź_ő = 1e21;
observers:
  o_1 {alias "[S]%"} = _ + Größe_α;
transitions:
continuous:
  t_ : [_ >= 1] & [細胞 < 3] : [Größe_α - 2] & [Łódź_ő + 1] : f_(k__1) * MassAction(1);
stochastic:
  par {if time > 1 | _ != 2} : : [細胞 + 1] : k__1 % 2;
scheduled:
  end : : [_ = 0] : [1, 2, 3];
}
`;
