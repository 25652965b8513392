import type { TargetSession } from './sessions.ts';

const firstLine = (text: string): string => text.split('\n')[0];

/** What a page does besides WebGL, which tells whether to wait for it and why it does not draw. */
export class PageActivity {
  /** The HTTP status of each document, by its request's id. */
  readonly statuses = new Map<string, number>();
  readonly #requests = new Set<string>();
  #problem?: string;
  #lesserProblem?: string;

  /** The first thing that went wrong, as a sentence. A missing style sheet or font counts only if nothing else did. */
  get firstProblem(): string | undefined {
    return this.#problem ?? this.#lesserProblem;
  }

  get isLoading(): boolean {
    return this.#requests.size > 0;
  }

  watch(session: TargetSession): Promise<unknown> {
    session.on('Runtime.exceptionThrown', ({ exceptionDetails: { exception, text } }) => {
      this.#problem ??= `It threw "${firstLine(String(exception?.description ?? exception?.value ?? text))}".`;
    });
    session.on('Runtime.consoleAPICalled', ({ type, args }) => {
      if (type === 'error') this.#noteConsole(args.map(({ description, value }) => description ?? value).join(' '));
    });
    session.on('Log.entryAdded', ({ entry: { level, text, url } }) => {
      if (level === 'error' && !url?.endsWith('/favicon.ico')) this.#noteConsole(text, url);
    });
    session.on('Network.requestWillBeSent', ({ requestId }) => this.#requests.add(requestId));
    session.on('Network.loadingFinished', ({ requestId }) => this.#requests.delete(requestId));
    session.on('Network.loadingFailed', ({ requestId }) => this.#requests.delete(requestId));
    session.on('Network.responseReceived', ({ requestId, type, response }) => {
      if (type === 'Document') this.statuses.set(requestId, response.status);
    });
    return Promise.all([session.send('Log.enable'), session.send('Network.enable')]);
  }

  #noteConsole(text: string, url?: string): void {
    const sentence = `Its console says "${firstLine(text)}"${url ? ` (${url.split('/').at(-1)})` : ''}.`;
    if (url && /\.(css|woff2?|[ot]tf)(\?|$)/.test(url)) this.#lesserProblem ??= sentence;
    else this.#problem ??= sentence;
  }
}
