import { Badge, Text, UnstyledButton } from '@mantine/core';
import { useInViewport } from '@mantine/hooks';
import { IconChevronDown, IconChevronRight, IconFileText, IconPhoto } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { bandsOf, classesOf, colourOfClass, lookOf } from '../../../shared/items/look.ts';
import type { StacAsset } from '../../../shared/stac/document.ts';
import type { Detail } from '../../engine/fit/messages.ts';
import { usePicture } from '../../state/use-picture.ts';
import { describeBands } from '../../ui/band-words.ts';
import { TextScope } from '../../ui/TextScope.tsx';
import { AssetForm } from './AssetForm.tsx';

interface Props {
  detail: Detail;
  name: string;
  asset: StacAsset;
  isOpen: boolean;
  onOpen(key: string | undefined): void;
}

const PICTURE_SIDE = 88;
const SWATCHES = 12;

const hasPixels = (asset: StacAsset): boolean => Boolean(bandsOf(asset)[0]?.data_type);

export function AssetRow({ detail, name, asset, isOpen, onOpen }: Props): ReactNode {
  const { ref, inViewport } = useInViewport();
  const isRaster = hasPixels(asset);
  const isOnlyRaster = isRaster && Object.values(detail.whole.assets).filter(hasPixels).length === 1;
  const isShown = inViewport && (isRaster || detail.cameras.length > 0);
  const look = isShown ? lookOf(detail.whole, name, detail.lead) : undefined;
  // An asset that cannot be drawn is given the look of the whole Item.
  const picture = usePicture(detail.id, look?.channels[0].asset === name || isRaster ? look : undefined, PICTURE_SIDE);
  const [Chevron, Kind] = [
    isOpen ? IconChevronDown : IconChevronRight,
    String(asset.type).startsWith('image') ? IconPhoto : IconFileText,
  ];
  return (
    <li ref={ref} aria-label={name}>
      <UnstyledButton className="row" aria-expanded={isOpen} onClick={() => onOpen(isOpen ? undefined : name)}>
        <span className="picture">{picture ? <img src={picture} alt="" /> : <Kind size={20} stroke={1.4} />}</span>
        <span className="about">
          <Text size="xs" truncate>
            <b>{String(asset.title ?? name)}</b>{' '}
            {asset.title !== undefined && (
              <Text span className="code" c="dimmed">
                {name}
              </Text>
            )}
          </Text>
          <Text fz={11} c="dimmed" lineClamp={2}>
            {[asset.roles?.join(', '), ...describeBands(asset)].filter(Boolean).join(' · ')}{' '}
            {classesOf(asset)
              ?.slice(0, SWATCHES)
              .map((each, at) => (
                <span key={at} className="swatch" style={{ background: colourOfClass(each, at), margin: '0 1px' }} />
              ))}
          </Text>
        </span>
        {detail.lead === name && detail.cameras.length === 0 && (
          <Badge size="xs" variant="light" c="var(--accent)" tt="none" flex="none">
            Footprint
          </Badge>
        )}
        <Chevron size={14} color="var(--mantine-color-dimmed)" style={{ flex: 'none' }} />
      </UnstyledButton>
      {isOpen && (
        <TextScope name={name}>
          <AssetForm
            {...{ name, asset, isRaster, isOnlyRaster }}
            takenKeys={Object.keys(detail.whole.assets)}
            onRenamed={onOpen}
          />
        </TextScope>
      )}
    </li>
  );
}
