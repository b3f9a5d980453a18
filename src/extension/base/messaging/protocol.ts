/**
 * The one typed protocol between the extension's contexts. A feature declares its messages with
 * `defineMessage`; requests are validated where they arrive, and replies where they return.
 *
 * Every message is privileged: it is accepted only from the extension's own pages, so a content
 * script can answer but never ask.
 */
import * as v from 'valibot';
import { browser, type Browser } from 'wxt/browser';
import { messageOf, MetasealError } from '../../../errors.ts';

export interface Message<Request, Reply> {
  name: string;
  request: v.GenericSchema<Request>;
  reply: v.GenericSchema<Reply>;
}

type Answer = { value?: unknown } | { error: { code: string; message: string } };

/** Requests and replies are JSON, 64 MiB at most. */
export function defineMessage<Request, Reply>(
  name: string,
  request: v.GenericSchema<Request>,
  reply: v.GenericSchema<Reply>,
): Message<Request, Reply> {
  return { name, request, reply };
}

/**
 * Validates the fields that `shape` names and passes the value on whole, so a field that is added to its type is
 * never stripped on the way. It does not compile if `shape` would refuse some value of that type.
 */
export function loose<Value extends Shape, Shape>(shape: v.GenericSchema<Shape>): v.GenericSchema<Value> {
  return v.custom<Value>((input) => v.is(shape, input));
}

/** Sends to whichever other extension page or background handles the message. */
export async function send<Request, Reply>(message: Message<Request, Reply>, request: Request): Promise<Reply> {
  return openAnswer(message, await browser.runtime.sendMessage({ name: message.name, request }));
}

/** Returns the reply in an answer, or throws what its handler threw. */
export function openAnswer<Reply>(message: Pick<Message<unknown, Reply>, 'name' | 'reply'>, raw: unknown): Reply {
  if (typeof raw !== 'object' || raw === null) throw new Error(`Nothing answered "${message.name}".`);
  const answer = raw as Answer;
  if ('error' in answer) throw new MetasealError(String(answer.error.code), String(answer.error.message));
  return v.parse(message.reply, answer.value);
}

/**
 * Answers a message in this context. In the background, call it synchronously at start-up.
 * Where several contexts listen, `isMine` picks the one that answers.
 */
export function handle<Request, Reply>(
  message: Message<Request, Reply>,
  handler: (request: Request) => Reply | Promise<Reply>,
  isMine: (request: Request) => boolean = () => true,
): void {
  browser.runtime.onMessage.addListener((raw: { name?: unknown; request?: unknown } | null, sender, respond) => {
    if (raw?.name !== message.name) return false;
    const parsed = v.safeParse(message.request, raw.request);
    if (!isOwnPage(sender)) respond(refusal('forbidden', 'Only the extension’s own pages may send this message.'));
    else if (!parsed.success) respond(refusal('bad-message', `The message "${message.name}" is malformed.`));
    else if (isMine(parsed.output)) {
      void answer(() => handler(parsed.output)).then(respond);
      return true;
    }
    return false;
  });
}

async function answer(work: () => unknown): Promise<Answer> {
  try {
    return { value: await work() };
  } catch (error) {
    return refusal(error instanceof MetasealError ? error.code : 'internal', messageOf(error));
  }
}

function refusal(code: string, message: string): Answer {
  return { error: { code, message } };
}

function isOwnPage(sender: Browser.runtime.MessageSender): boolean {
  const root = browser.runtime.getURL('/');
  return sender.id === browser.runtime.id && (sender.url ?? `${sender.origin}/`).startsWith(root);
}
