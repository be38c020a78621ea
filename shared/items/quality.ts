const ROLES =
  /mask|quality|^cloud|snow-ice|saturation|metadata|thumbnail|overview|graphic|angle|azimuth|elevation$|terrain-/;
const WORDS =
  /^(qa|qc|qf|pqa?|bqa|msk|udm|scl|cld|clouds?|flags?|stk|num|count|nobs|err(or)?|thumb|pvi|[sv][az]a|edm|flm|hem|wbm)$|quality|mask|confidence|uncertain|reliab|browse|preview|thumbnail|quicklook|[a-z]conf$/;

/** True for a layer that is about the data, whose valid pixels say nothing of where the data are. */
export function isQualityLayer(name: string, roles?: unknown): boolean {
  if (Array.isArray(roles) && !roles.includes('data') && roles.some((role) => ROLES.test(String(role)))) return true;
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  // A cloud's height or temperature is data.
  return words.some(
    (word, i) => WORDS.test(word) && (!word.startsWith('cloud') || /mask/.test(word) || i === words.length - 1),
  );
}
