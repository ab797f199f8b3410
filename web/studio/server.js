const maxUploadBytes = 256 * 2 ** 20;

/** @type {(route: string, options?: RequestInit) => Promise<Response>} */
export async function ask(route, options = {}) {
  const response = await fetch(route, options).catch((error) => {
    throw error.name === 'AbortError' ? error : new Error('Whorl does not answer. Is `whorl studio` still running?');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @type {(route: string, request: object, options?: RequestInit) => Promise<Response>} */
export const post = (route, request, options) =>
  ask(route, { method: 'POST', body: JSON.stringify(request), ...options });

/** @type {(route: string, request?: object) => Promise<any>} */
export const call = async (route, request = {}) => (await post(route, request)).json();

/**
 * Gives the id by which requests name the file.
 * @type {(file: Blob, route?: 'upload' | 'sketch') => Promise<string>}
 */
export async function upload(file, route = 'upload') {
  if (file.size > maxUploadBytes) throw new Error('An upload may have 256 MiB. Name this file on the command line.');
  return (await ask(route, { method: 'POST', body: file })).text();
}
