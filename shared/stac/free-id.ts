/** The wanted id, with a number after it if one of the others has it in any letter case. */
export function freeId(wanted: string, others: string[]): string {
  let id = wanted;
  for (let count = 2; others.some((other) => other.toLowerCase() === id.toLowerCase()); count++)
    id = `${wanted}-${count}`;
  return id;
}
