// Reads one Hessian 2 value as hex from standard input, and prints it as JSON with each object's class under "@".
const fs = require('fs');
const hessian = require('hessian.js');

function plain(value) {
  if (Buffer.isBuffer(value)) return value.toString('base64');
  if (value === null || typeof value !== 'object' || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(plain);
  if (!('$class' in value)) return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
  const content = plain(value.$);
  const isInstance = content?.constructor === Object && value.$class !== 'java.util.HashMap';
  return isInstance ? { '@': value.$class, ...content } : content;
}

console.log(JSON.stringify(plain(hessian.decode(Buffer.from(fs.readFileSync(0, 'utf8'), 'hex'), '2.0', true))));
