import { z } from 'zod';

export const basicAuth = z.strictObject({ user: z.string(), password: z.string().default('') });

export function basicAuthorization({ user, password }: z.output<typeof basicAuth>): string {
  if (user.includes(':')) throw new Error('The user of Basic authentication cannot hold a colon.');
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

export function newHeaders(): Headers {
  return new Headers({ 'user-agent': 'catchflow' });
}

export function setHeader(headers: Headers, name: string, value: string): void {
  try {
    headers.set(name, value);
  } catch {
    // The error of Headers quotes the value, which may be a secret.
    throw new Error(`The header ${JSON.stringify(name)} holds a character that HTTP does not allow there.`);
  }
}
