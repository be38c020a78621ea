import { Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { CollectionForm } from '../collection/CollectionForm.tsx';
import { FootprintPanel } from '../footprint/FootprintPanel.tsx';
import { ItemJson } from '../items/ItemJson.tsx';
import { SourcePanel } from '../source/SourcePanel.tsx';

const PANELS = { Source: SourcePanel, Footprint: FootprintPanel, Collection: CollectionForm, JSON: ItemJson };

export function Inspector(): ReactNode {
  return (
    <Tabs component="aside" className="pane" defaultValue="Footprint" keepMounted={false} aria-label="Inspector">
      <Tabs.List grow style={{ flexWrap: 'nowrap' }}>
        {Object.keys(PANELS).map((name) => (
          <Tabs.Tab key={name} value={name} px="xs" h={42}>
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
