import manifest from '../../manifest.json' with { type: 'json' };

/** Firefox has no service workers or debugger for extensions, and its messages carry a `Blob` unasked. */
export function firefoxManifest(): object {
  const { minimum_chrome_version: _version, message_serialization: _messages, ...shared } = manifest;
  return {
    ...shared,
    background: { scripts: [manifest.background.service_worker] },
    permissions: manifest.permissions.filter((name) => name !== 'debugger'),
    browser_specific_settings: {
      gecko: {
        id: '{6f1d3c52-8b7e-4a09-9d34-c5e2a17b40f8}',
        // The first with `scheduler.postTask`, by which the recorder finds the end of a task.
        strict_min_version: '142.0',
        data_collection_permissions: { required: ['none'] },
      },
    },
  };
}
