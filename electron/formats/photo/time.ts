import { parseDatetime, toRfc3339 } from '../../../shared/stac/dates.ts';
import { numberIn, type PhotoTags } from './tags.ts';

const XMP_CLOCKS = ['exif:DateTimeOriginal', 'photoshop:DateCreated', 'xmp:CreateDate'];
const ZONED = /T.*(Z|[+-]\d\d:?\d\d)$/;
/** A receiver that has yet to learn the date writes the first day of 1970 or of 1980. */
const FIRST_GPS_DATE = '1981';

const parsed = (text: string | undefined): string | undefined => (text ? parseDatetime(text) : undefined);

/** What the camera's clock showed, with its offset from UTC where the camera wrote one. */
function exifClockOf(tags: PhotoTags): { text: string; offset?: string } | undefined {
  const moment = ['Original', 'Digitized'].find((each) => parsed(tags.text(`EXIF_DateTime${each}`)));
  if (!moment) return undefined;
  const fraction = /^\d+/.exec(tags.text(`EXIF_SubSecTime${moment}`) ?? '')?.[0];
  return {
    text: tags.text(`EXIF_DateTime${moment}`)!.slice(0, 19) + (fraction ? `.${fraction}` : ''),
    offset: /^[+-]\d\d:?\d\d/.exec(tags.text(`EXIF_OffsetTime${moment}`) ?? '')?.[0],
  };
}

function gpsTimeOf(tags: PhotoTags): string | undefined {
  const day = parsed(tags.text('EXIF_GPSDateStamp'));
  const [hours, minutes, seconds] = (tags.text('EXIF_GPSTimeStamp') ?? '').split(/[ :]/).map(numberIn);
  const sinceMidnight = Math.round(1000 * (3600 * hours + 60 * minutes + seconds));
  const time =
    day && sinceMidnight >= 0 ? toRfc3339(Date.parse(day) + sinceMidnight) : parsed(tags.text('exif:GPSTimeStamp'));
  return time && time >= FIRST_GPS_DATE ? time : undefined;
}

/** When a photo was taken. Where its zone is not known, the time is the clock's, written as if that were UTC. */
export function timeOf(tags: PhotoTags): { datetime: string; isZoneKnown: boolean } | undefined {
  const clock = exifClockOf(tags);
  const inXmp = XMP_CLOCKS.map((name) => tags.text(name) ?? '').filter((text) => text.includes('T') && parsed(text));
  // An editor may have written another moment into the XMP, whose zone then says nothing of the camera's.
  const agrees = (text: string): boolean => !clock || parsed(text.slice(0, 19)) === parsed(clock.text.slice(0, 19));
  const known =
    parsed(clock?.offset && clock.text + clock.offset) ??
    gpsTimeOf(tags) ??
    parsed(inXmp.find((text) => ZONED.test(text) && agrees(text)));
  const datetime = known ?? parsed(clock?.text ?? inXmp[0] ?? tags.text('EXIF_DateTime'));
  return datetime === undefined ? undefined : { datetime, isZoneKnown: known !== undefined };
}
