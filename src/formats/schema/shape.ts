import * as z from "zod/mini";

export type Shape<T> = { readonly [Key in keyof Required<T>]: z.ZodMiniType<T[Key]> };

/** The schema of a type that is declared elsewhere. It stops compiling when the type gains or loses a field. */
export function objectOf<T>(shape: Shape<T>): z.ZodMiniType<T> {
  return z.strictObject(shape as z.core.$ZodLooseShape) as z.ZodMiniType as z.ZodMiniType<T>;
}

export const maybeText = z.optional(z.string());
export const maybeNumber = z.optional(z.number());
export const maybeFlag = z.optional(z.boolean());
export const maybeColour = z.optional(z.string().check(z.regex(/^#[0-9a-fA-F]{6}$/)));
export const texts = z.array(z.string());
export const maybeList = <T>(item: z.ZodMiniType<T>) => z.optional(z.array(item));
export const maybeOneOf = <const Name extends string>(names: readonly Name[]) => z.optional(z.enum(names));
