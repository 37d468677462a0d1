// Reads an OpenAPI document from standard input, and prints "valid" or what is wrong with it.
import { readFileSync } from 'node:fs';
import { compileErrors, validate } from '@readme/openapi-parser';

const result = await validate(JSON.parse(readFileSync(0, 'utf8')), { resolve: { external: false } });
console.log(result.valid ? 'valid' : compileErrors(result));
