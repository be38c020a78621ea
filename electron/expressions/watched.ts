/** A tree that reports the path of each number, text or boolean that is read from it. */
export function watched<T>(tree: T, onRead: (path: (string | number)[]) => void, path: (string | number)[] = []): T {
  if (typeof tree !== 'object' || tree === null) return tree;
  return new Proxy(tree, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      const isEntry = typeof key === 'string' && Object.prototype.propertyIsEnumerable.call(target, key);
      const step = Array.isArray(target) ? Number(String(key)) : String(key);
      // JSONata marks lists with keys of its own, which are no part of the file.
      if (!isEntry || Number.isNaN(step)) return value;
      if (typeof value !== 'object') onRead([...path, step]);
      return watched(value, onRead, [...path, step]);
    },
  });
}
