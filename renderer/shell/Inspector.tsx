import { Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { CollectionForm } from '../collection/CollectionForm.tsx';
import { ItemsPanel } from '../describe/ItemsPanel.tsx';
import { FootprintPanel } from '../footprint/FootprintPanel.tsx';
import { LayerTable } from '../grib/LayerTable.tsx';
import { ItemJson } from '../items/ItemJson.tsx';
import { useScan } from '../items/scan.ts';
import { SourcePanel } from '../source/SourcePanel.tsx';
import { TasksPanel } from '../tasks/TasksPanel.tsx';

const PANELS = {
  Source: SourcePanel,
  Items: ItemsPanel,
  Footprint: FootprintPanel,
  Collection: CollectionForm,
  Tasks: TasksPanel,
  Layers: LayerTable,
  JSON: ItemJson,
};

export function Inspector(): ReactNode {
  const hasGrib = useScan(({ scenes }) => scenes.some(({ scene }) => scene.assets.some(({ grib }) => grib)));
  return (
    <Tabs component="aside" className="pane" defaultValue="Footprint" keepMounted={false} aria-label="Inspector">
      <Tabs.List grow style={{ flexWrap: 'nowrap' }}>
        {Object.keys(PANELS)
          .filter((name) => hasGrib || name !== 'Layers')
          .map((name) => (
            <Tabs.Tab key={name} value={name} px={3} fz="xs" h={42}>
              {name}
            </Tabs.Tab>
          ))}
      </Tabs.List>
      {Object.entries(PANELS).map(([name, Panel]) => (
        <Tabs.Panel key={name} value={name} className="scrolls">
          <Panel />
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
