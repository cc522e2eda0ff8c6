import type { Bus } from '@/lib/model/shapes/buses';
import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { JobLink, ProjectLink } from '../ui/entity-links';
import { Muted, Text } from '../ui/text';
import { Ago } from '../ui/time';

/** What a bus with `fresh_within: schedule` goes by. */
export function WriterSchedules({ bus }: { bus: Bus }): ReactNode {
  if (!bus.fresh_by_schedule) return null;
  const { schedules, due, problem } = bus.fresh_by_schedule;
  return (
    <Card
      title="Fresh by schedule"
      aside={
        due && (
          <>
            Write due <Ago time={due} />
          </>
        )
      }
    >
      {problem && (
        <p className="text-warn user-text px-4 py-3">
          <Text>{`Not checked: ${problem}.`}</Text>
        </p>
      )}
      <Capped items={schedules} most={6}>
        {(shown) => (
          <ul className="divide-y">
            {shown.map(({ project_id, job, words, timezone }) => (
              <li key={JSON.stringify([project_id, job])} className="user-text px-4 py-2">
                {job === null ? <ProjectLink id={project_id} /> : <JobLink job={{ project_id, job }} />}
                <p className="text-xs">
                  {words} <Muted>({timezone})</Muted>
                </p>
              </li>
            ))}
          </ul>
        )}
      </Capped>
    </Card>
  );
}
