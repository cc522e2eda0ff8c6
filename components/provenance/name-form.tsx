import clsx from 'clsx';
import { useState, type ReactNode } from 'react';
import { Button } from '../ui/button';
import { FIELD } from '../ui/fields';
import { useProvenanceParams } from '../url/search-params';

function Field({
  label,
  name,
  value,
  className,
}: Record<'label' | 'name' | 'value' | 'className', string>): ReactNode {
  const [draft, setDraft] = useState(value);
  return (
    <label className={clsx('grow space-y-1', className)}>
      <span className="text-muted block text-xs font-medium">{label}</span>
      <input
        name={name}
        value={draft}
        required={name === 'name'}
        spellCheck={false}
        autoComplete="off"
        onChange={(event) => setDraft(event.target.value)}
        className={clsx(FIELD, 'px-2.5')}
      />
    </label>
  );
}

export function NameForm(): ReactNode {
  const [params, setParams] = useProvenanceParams();
  const ask = (form: HTMLFormElement): void => {
    const data = new FormData(form);
    const typed = (field: string): string => (data.get(field) as string).trim();
    void setParams({ name: typed('name'), project_id: typed('project_id'), bus: typed('bus'), run: null });
  };
  return (
    <form
      key={JSON.stringify(params)}
      onSubmit={(event) => {
        event.preventDefault();
        ask(event.currentTarget);
      }}
      className="flex flex-wrap items-end gap-3 p-4"
    >
      <Field
        label="Path, URL, dataset or item id"
        name="name"
        value={params.name}
        className="grow-6 basis-72"
      />
      <Field label="Project (optional)" name="project_id" value={params.project_id} className="basis-32" />
      <Field label="Bus (optional)" name="bus" value={params.bus} className="basis-32" />
      <Button type="submit">Show provenance</Button>
    </form>
  );
}
