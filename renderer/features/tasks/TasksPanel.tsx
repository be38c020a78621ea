import { Button, Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { itemSchema } from '../../../shared/recipe/item-schema.ts';
import { allow, useConsent } from '../../state/consent.ts';
import { useFits } from '../../state/fits.ts';
import { attempt } from '../../state/notice.ts';
import { editCollection, editItems, useCollection } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';
import { ConsentPrompt } from '../../ui/ConsentPrompt.tsx';
import { Section } from '../../ui/Section.tsx';
import { BeforeAndAfter } from './BeforeAndAfter.tsx';
import { saveAsPayload } from './save-payload.ts';
import { TaskList } from './TaskList.tsx';
import { UploadForm } from './UploadForm.tsx';

export function TasksPanel(): ReactNode {
  const allowed = useConsent();
  const [collection, consent, id] = [useCollection(), useConsent(), useSelection((state) => state.id)];
  const item = useFits(({ detail }) => detail?.whole);
  const { tasks = [], upload_options: upload, item: { made_by_tasks: isMadeByTasks = false } = {} } = collection;
  const canPreview = tasks.length > 0 && id !== undefined && (isMadeByTasks || item?.id === id);
  return (
    <>
      <Section title="Run on each Item">
        <ConsentPrompt allowed={allowed} allow={allow} steps={tasks} />
        <TaskList steps={tasks} onChange={(next) => editCollection({ tasks: next.length > 0 ? next : undefined })} />
        <Checkbox
          label="The tasks make the Items"
          description={itemSchema.shape.made_by_tasks.unwrap().description}
          checked={isMadeByTasks}
          onChange={({ target }) => editItems({ made_by_tasks: target.checked || undefined })}
        />
      </Section>
      <BeforeAndAfter route="tasks/preview" question={canPreview ? { collection, id, item, consent } : undefined} />
      <Section title="Upload what tasks make" startsClosed={!upload}>
        <UploadForm upload={upload} onChange={(next) => editCollection({ upload_options: next })} />
      </Section>
      <div className="section">
        <Button variant="default" onClick={() => attempt(saveAsPayload)}>
          Save as a payload…
        </Button>
      </div>
    </>
  );
}
