export { redactJson, redactText, SecretMatcher } from '../rules/masking/redaction';
