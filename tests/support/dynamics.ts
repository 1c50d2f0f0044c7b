/** A net with an event, a constraint, a fast transition and labels, as the writer spells it. */
export const DOSING = `hpn [dosing]
{
constants:
all:
  double K = 1;
  double lag {unit "h"} = 0.5;

places:
continuous:
  Drug {label "Drug in blood", unit "mg"} = 4;
  Free {solved} = 1;
  A = 3;
  B = 0;
discrete:
  Doses = 0;

constraints:
  binding : Free + Free/(K + Free) = Drug;

transitions:
continuous:
  clear : [Free] : [Drug - 1] : Free;
  swap {rev} {fast} : [B] : [A - 1] & [B + 1] : 2*A - B;
event:
  dose {when Drug < 2} {priority 2*K} {cancellable, firesAtStart} : : [Drug := Drug + 5] & [Doses + 1] : lag;
}
`;
