import { Button, Tabs } from '@mantine/core';
import { IconArrowRight } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { LAYERS } from '../../shared/registry/registry.ts';
import { AssetsPanel } from '../features/assets/AssetsPanel.tsx';
import { ItemCard } from '../features/card/ItemCard.tsx';
import { FootprintPanel } from '../features/footprint/FootprintPanel.tsx';
import { HrrrSection } from '../features/grib/HrrrSection.tsx';
import { LayerTable } from '../features/grib/LayerTable.tsx';
import { ItemJson } from '../features/items/ItemJson.tsx';
import { CollectionForm } from '../features/metadata/CollectionForm.tsx';
import { ItemsPanel } from '../features/metadata/ItemsPanel.tsx';
import { ProductSections } from '../features/product/ProductSections.tsx';
import { SourcePanel } from '../features/source/SourcePanel.tsx';
import { TablePanel } from '../features/table/TablePanel.tsx';
import { TasksPanel } from '../features/tasks/TasksPanel.tsx';
import { ComputedValues } from '../features/values/ComputedValues.tsx';
import { useFits } from '../state/fits.ts';
import { showCollection, useCollection, useRecipe } from '../state/recipe.ts';
import { TextScope } from '../ui/TextScope.tsx';
import { perform } from './commands.ts';
import { linkToSetting } from './cures.ts';
import { goToStep, STEPS, useStep } from './steps.ts';

function Source(): ReactNode {
  const { hrrr } = useCollection();
  return <SourcePanel selection={hrrr && <HrrrSection selection={hrrr} />} />;
}

function Items(): ReactNode {
  return <ItemsPanel names={<ProductSections />} values={<ComputedValues />} />;
}

const PANELS = {
  Source,
  Items,
  Table: TablePanel,
  Assets: AssetsPanel,
  Footprint: FootprintPanel,
  Metadata: CollectionForm,
  Tasks: TasksPanel,
};

export function Inspector(): ReactNode {
  const { step, tab } = useStep();
  const current = useRecipe((state) => state.current);
  const reveal = (): void => {
    const now = useRecipe.getState();
    // Text can wait for a Collection that has been removed, since Undo brings that back.
    if (now.current !== current && now.recipe?.collections[current]) showCollection(current);
    useStep.setState({ step, tab });
  };
  const hasLayers = useFits(({ detail }) => Object.values(detail?.whole.assets ?? {}).some((asset) => asset[LAYERS]));
  const [Panel, next] = [PANELS[step], STEPS[STEPS.indexOf(step) + 1]];
  return (
    <Tabs
      component="aside"
      className="pane"
      value={tab}
      onChange={(value) => useStep.setState({ tab: value! })}
      keepMounted={false}
      aria-label="Inspector"
    >
      <Tabs.List grow h={40} flex="none">
        <Tabs.Tab value="step">{step}</Tabs.Tab>
        <Tabs.Tab value="item">Item card</Tabs.Tab>
        {(hasLayers || tab === 'layers') && <Tabs.Tab value="layers">Layers</Tabs.Tab>}
        <Tabs.Tab value="json">JSON</Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel key={step} value="step" className="scrolls">
        <TextScope name={String(current)} reveal={reveal} keepsFields>
          <Panel />
        </TextScope>
      </Tabs.Panel>
      <Tabs.Panel value="item" className="scrolls">
        <TextScope name={String(current)} reveal={reveal}>
          <ItemCard onShowJson={() => useStep.setState({ tab: 'json' })} linkTo={linkToSetting} />
        </TextScope>
      </Tabs.Panel>
      <Tabs.Panel value="layers" className="scrolls">
        <LayerTable />
      </Tabs.Panel>
      <Tabs.Panel value="json" className="scrolls" tabIndex={0}>
        <ItemJson />
      </Tabs.Panel>
      {tab === 'step' && (
        <Button
          variant="subtle"
          radius={0}
          flex="none"
          justify="end"
          style={{ borderTop: 'var(--line)' }}
          rightSection={<IconArrowRight size={14} />}
          onClick={() => (next ? goToStep(next) : perform('export'))}
        >
          Next: {next ?? 'Export'}
        </Button>
      )}
    </Tabs>
  );
}
