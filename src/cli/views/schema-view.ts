interface ObjectSchema {
  properties?: Record<string, { type?: string | string[] } | null>;
  required?: string[];
}

/** Each property of a JSON Schema, like `host: string (required)`. */
export function describeSchema(schema: unknown): string[] {
  const { properties = {}, required } = (schema ?? {}) as ObjectSchema;
  return Object.entries(properties).map(([name, property]) => {
    const type = [property?.type ?? 'any'].flat().join(' or ');
    const need = Array.isArray(required) && required.includes(name) ? ' (required)' : '';
    return `${name}: ${type}${need}`;
  });
}
