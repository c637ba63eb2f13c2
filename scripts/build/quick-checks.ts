// A schema as code that only says yes or no. That is a quarter of the size of ajv's, which is loaded to explain a no.
import { validator, type Schema } from "@exodus/schemasafe";

export function quickCheck(name: string, schemas: readonly { $id?: string }[]): string {
  const byId = new Map(schemas.map((schema) => [schema.$id ?? "", schema as Schema]));
  const check = validator(byId.get(`${name}.schema.json`) ?? false, { schemas: byId, mode: "spec", isJSON: true });
  return `export const fits = ${check.toModule()}`;
}
