// The linter's rule for layers. It sees every import: static, dynamic, of types, and re-exports.
import path from 'node:path';
import { objectionTo } from './layers.mjs';

const root = path.resolve(import.meta.dirname, '../..');
const fromRoot = (file) => path.relative(root, file).replaceAll(path.sep, '/');

function create(context) {
  const check = ({ source }) => {
    if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
    const message = objectionTo(
      fromRoot(context.filename),
      fromRoot(path.resolve(context.filename, '..', source.value)),
    );
    if (message) context.report({ node: source, message });
  };
  const kinds = [
    'ImportDeclaration',
    'ImportExpression',
    'ExportNamedDeclaration',
    'ExportAllDeclaration',
    'TSImportType',
  ];
  return Object.fromEntries(kinds.map((kind) => [kind, check]));
}

export default { meta: { name: 'layers' }, rules: { 'one-way': { create } } };
