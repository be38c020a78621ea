import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { uploadShape, type UploadOptions } from '../../../shared/tasks/process.ts';
import { Field, words } from '../../ui/Field.tsx';

export function UploadForm({
  upload = {},
  onChange,
}: {
  upload?: UploadOptions;
  onChange(upload: UploadOptions): void;
}): ReactNode {
  const set = (change: UploadOptions): void => onChange({ ...upload, ...change });
  const pairs = (text: string): object =>
    Object.fromEntries(
      text
        .split(/\s*;\s*/)
        .filter(Boolean)
        .map((pair) => pair.split(/\s*:\s*(.*)/)),
    );
  return (
    <>
      <Field
        label="Path template"
        isLive
        schema={uploadShape.path_template.unwrap()}
        value={upload.path_template}
        onChange={(path_template) => set({ path_template })}
      />
      <Field
        label="Public assets"
        read={(text) => (text === 'ALL' ? text : words(text))}
        schema={uploadShape.public_assets.unwrap()}
        value={upload.public_assets}
        onChange={(public_assets) => set({ public_assets })}
      />
      <Field<unknown>
        label="Headers"
        placeholder="CacheControl: max-age=60; …"
        read={pairs}
        schema={uploadShape.headers.unwrap()}
        value={Object.entries(upload.headers ?? {})
          .map((pair) => pair.join(': '))
          .join('; ')}
        onChange={(headers) => set({ headers: headers as UploadOptions['headers'] })}
      />
      <Checkbox
        label="Write s3:// hrefs"
        checked={upload.s3_urls ?? false}
        onChange={({ target }) => set({ s3_urls: target.checked || undefined })}
      />
    </>
  );
}
