import { readModel } from "../../src/formats/read.ts";

/** Each takes the left fork and then the right one. */
export const philosophers = (count: number) =>
  readModel(`colspn [philosophers] { colorsets: P = {1..${count}}; variables: P : x;
    places: P Thinking = 1\`all; P Fork = 1\`all; P Waiting = 0\`all; P Eating = 0\`all;
    transitions:
      take : : [Thinking - {x}] & [Fork - {x}] & [Waiting + {x}] : 1;
      eat : : [Waiting - {x}] & [Fork - {+x}] & [Eating + {x}] : 1;
      finish : : [Eating - {x}] & [Thinking + {x}] & [Fork + {x ++ +x}] : 1; }`).net;
