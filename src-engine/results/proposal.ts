// What the check-up suggests from the data alone. Nothing is applied until the user accepts it.
import * as z from 'zod';
import { VARIABLE_TYPES } from '../table/propose-type.ts';

const proposal = <const K extends string, Shape extends z.ZodRawShape>(kind: K, shape: Shape) =>
  z.object({ kind: z.literal(kind), variable: z.string(), evidence: z.string(), ...shape });

export const proposalSchema = z.discriminatedUnion('kind', [
  proposal('type', { type: z.enum(VARIABLE_TYPES) }),
  proposal('id', {}),
  proposal('design', { role: z.enum(['STRATUM', 'CLUSTER', 'WEIGHT']) }),
  proposal('missing', { codes: z.array(z.number()) }),
  // `limits` and `condition` are setup text: what stands in the brackets of BOUNDS and RESTRICT.
  proposal('bounds', { limits: z.string() }),
  proposal('skip', { condition: z.string() }),
]);

export type Proposal = z.infer<typeof proposalSchema>;
