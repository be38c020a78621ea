/** Which columns of a table hold its coordinates, by their headings. */

/** The column of one coordinate, with those that hold the rest of an angle. */
export interface Axis {
  at: number;
  /** The columns of its minutes, seconds and hemisphere, in that order, where the table has them. */
  rest: number[];
  /** True where the heading counts degrees to the west or the south. */
  isReversed: boolean;
}

/** `degrees` are headed as longitude and latitude, `grid` as easting and northing, and `plain` as x and y. */
export type Coordinates = { kind: 'degrees' | 'grid' | 'plain'; x: Axis; y: Axis } | { kind: 'geometry'; at: number };

const oneOf = (words: string): RegExp => new RegExp(`^(${words.replaceAll(' ', '|')})$`);

const PAIRS = [
  {
    kind: 'degrees',
    x: oneOf(
      'lon long lng longitude longitud longitudine lange laenge langengrad laengengrad lengtegraad долгота 经度 經度 経度 경도',
    ),
    y: oneOf('lat latitude lattitude latitud latitudine breite breitengrad breedtegraad широта 纬度 緯度 위도'),
  },
  {
    kind: 'grid',
    x: oneOf('eastings? east este rechtswert ostwert'),
    y: oneOf('northings? north norte hochwert nordwert'),
  },
  { kind: 'plain', x: oneOf('x xcoord(inate)? coordx xutm utmx'), y: oneOf('y ycoord(inate)? coordy yutm utmy') },
  { kind: 'grid', x: oneOf('e utme'), y: oneOf('n utmn') },
] as const;
/** Words that say how a coordinate is written, and not what it is of. */
const PLAIN_WORD = oneOf(
  'in deg degrees? grad dd dms ddm dm dec decimal m met(er|re)s? ft feet coords? coordinates? koordinate coordenada point pos position gps geo map utm zone wgs etrs nad epsg osgb bng lv rd \\d+ [nsew] north south east west x y',
);
/** Words of columns that are about a coordinate, and are none. */
const OTHER_WORD = oneOf(
  'min max minutes? sec seconds? err error sd std stdev sigma rms acc accuracy precision uncertainty res resolution delta diff offset ref dir direction hem hemisphere vel velocity acceleration accel speed wind',
);
const REST = [oneOf('min minutes?'), oneOf('sec seconds?'), oneOf('ref dir direction hem hemisphere')];
const GEOMETRY = /wk[tb]|geom|geog|shape|footprint|location|point|polygon|boundary|coord/i;

/** In lower case with no accents, parted at capitals, digits and marks. */
export function wordsOf(heading: string): string[] {
  const parted = heading.normalize('NFKD').replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4');
  return (
    parted
      .toLowerCase()
      .replace(/[\u0300-\u036f]/g, '')
      .normalize('NFC')
      .match(/\p{L}+|\d+/gu) ?? []
  );
}

interface Match {
  at: number;
  /** The heading's other words. */
  others: string[];
  /** What it is the coordinate of, such as “start”. */
  subject: string;
}

function matchesOf(header: string[][], name: RegExp): Match[] {
  return header.flatMap((words, at) => {
    const others = words.filter((word) => !name.test(word));
    const subject = others.filter((word) => !PLAIN_WORD.test(word)).join(' ');
    return others.length < words.length ? [{ at, others, subject }] : [];
  });
}

function angleAxis(own: Match, matches: Match[], header: string[][], hemispheres: string): Axis {
  const isRest = (word: RegExp, { others, subject }: Match): boolean =>
    others.some((each) => word.test(each)) &&
    subject
      .split(' ')
      .filter((each) => !word.test(each))
      .join(' ') === own.subject;
  const [minutes, seconds, side] = REST.map((word) => matches.find((match) => isRest(word, match))?.at ?? -1);
  // Beside a column of whole angles, “lat_min” is a least value.
  const parts = own.others.some((word) => /^(deg|degrees?|grad)$/.test(word)) && minutes >= 0 ? [minutes, seconds] : [];
  const lettered = header.findIndex((words) => words.join('') === hemispheres);
  return {
    at: own.at,
    rest: [...parts, side >= 0 ? side : lettered].filter((at) => at >= 0),
    isReversed: own.others.some((word) => /^(w|west|s|south)$/.test(word)),
  };
}

function pairsIn(header: string[][], { kind, x, y }: (typeof PAIRS)[number]): Coordinates[] {
  const [xs, ys] = [matchesOf(header, x), matchesOf(header, y)];
  // Only a full name tells a coordinate whatever stands beside it: “accel_x” and “north wing” are none.
  const isUsable = ({ at, others, subject }: Match): boolean =>
    !others.some((word) => OTHER_WORD.test(word)) &&
    (subject === '' || kind === 'degrees' || header[at].some((word) => /^(east|north)ings?$/.test(word)));
  const axis = (own: Match, matches: Match[], hemispheres: string): Axis =>
    kind === 'degrees' ? angleAxis(own, matches, header, hemispheres) : { at: own.at, rest: [], isReversed: false };
  const taken = new Set<Match>();
  return xs
    .filter(isUsable)
    .toSorted((a, b) => Number(a.subject !== '') - Number(b.subject !== ''))
    .flatMap((across) => {
      const up = ys.find(
        (each) => isUsable(each) && each.subject === across.subject && each.at !== across.at && !taken.has(each),
      );
      if (up) taken.add(up);
      return up ? [{ kind, x: axis(across, xs, 'ew'), y: axis(up, ys, 'ns') }] : [];
    });
}

/** The columns that their headings allow to be coordinates, the likeliest first. */
export function coordinatesIn(header: string[]): Coordinates[] {
  const words = header.map((heading) => (heading.length > 80 ? [] : wordsOf(heading)));
  return [
    ...header.flatMap((heading, at) =>
      words[at].length > 0 && GEOMETRY.test(heading) ? [{ kind: 'geometry' as const, at }] : [],
    ),
    ...PAIRS.flatMap((pair) => pairsIn(words, pair)),
  ];
}
