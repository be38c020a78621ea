import { Alert, Button, Group, Paper, Progress, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { describePublishing, type ItemAddress, type PublishSummary } from '../../../shared/api/catalog-work.ts';
import { count } from '../../../shared/format.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { ProblemList, SeverityIcon } from '../../ui/ProblemList.tsx';
import type { Outcome } from './use-publishing.ts';

function Deletions({ items }: { items: ItemAddress[] }): ReactNode {
  return (
    <Paper
      withBorder
      component="section"
      aria-label="Items to delete"
      tabIndex={0}
      className="scrolls"
      mah={140}
      px="xs"
      py={6}
    >
      <Text size="xs" style={{ whiteSpace: 'pre-line', overflowWrap: 'anywhere', userSelect: 'text' }}>
        {items.map(([collection, id]) => `${collection} / ${id}`).join('\n')}
      </Text>
    </Paper>
  );
}

function Summary({ published }: { published: PublishSummary }): ReactNode {
  const colour = published.errors > 0 || published.isStopped ? 'yellow' : published.isDryRun ? 'gray' : 'teal';
  return (
    <Alert color={colour} p="sm">
      {describePublishing(published).map((line) => (
        <Text key={line} size="xs">
          {line}
        </Text>
      ))}
    </Alert>
  );
}

interface Props {
  outcome: Outcome;
  localAssetFix: string;
  onCancel(): void;
}

/** How a run is going or has gone, or the question that comes before a deletion. */
export function PublishOutcome({ outcome, localAssetFix, onCancel }: Props): ReactNode {
  const { percent, published, error, problems, wouldDelete, agree } = outcome;
  const items = count(wouldDelete.length, 'Item');
  return (
    <>
      {percent !== undefined && <Progress aria-label="Publishing" value={percent} />}
      {agree ? (
        <Alert
          variant="default"
          icon={<SeverityIcon severity="warning" />}
          p="sm"
          role="alertdialog"
          title={`Delete ${items} from the API?`}
        >
          <Text size="xs" mb="xs">
            Only the API has what is listed here. A deletion cannot be undone. Nothing has been sent yet.
          </Text>
          <Deletions items={wouldDelete} />
          <Group justify="end" gap="xs" mt="xs">
            <Button variant="default" autoFocus onClick={onCancel}>
              Cancel
            </Button>
            <Button color="red.9" onClick={agree}>
              Delete {items} and publish
            </Button>
          </Group>
        </Alert>
      ) : (
        published && (
          <>
            <Summary published={published} />
            {wouldDelete.length > 0 && (
              <>
                <Text size="xs">Publishing would delete {items}:</Text>
                <Deletions items={wouldDelete} />
              </>
            )}
          </>
        )
      )}
      {error && <AdviceBox advice={error} />}
      {problems.length > 0 && (
        <Paper withBorder py={4}>
          <ProblemList
            problems={problems.map((each) => (each.code === 'local-asset' ? { ...each, fix: localAssetFix } : each))}
          />
        </Paper>
      )}
    </>
  );
}
