/** Turns the system's file errors into messages that name the cause and the remedy. */
import { MetasealError, messageOf } from '../errors.ts';

const NOT_FOUND: [string, string] = ['file-not-found', 'there is no such file or folder. Check the path.'];
const NO_PERMISSION: [string, string] = [
  'no-permission',
  'permission was denied. Check who owns it, or use another place.',
];
const DISK_FULL: [string, string] = ['disk-full', 'the disk is full. Free some space and try again.'];

const BY_SYSTEM_CODE: Record<string, [code: string, explanation: string] | undefined> = {
  ENOENT: NOT_FOUND,
  ENOTDIR: ['not-a-folder', 'part of the path is a file, not a folder. Check the path.'],
  EISDIR: ['not-a-file', 'it is a folder. Name a file.'],
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EROFS: ['no-permission', 'the disk is read-only. Use another place.'],
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  ENAMETOOLONG: ['name-too-long', 'the name is too long. Use a shorter one.'],
  ELOOP: ['link-loop', 'its symbolic links form a loop. Repair the link.'],
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function fileError(action: 'read' | 'write', path: string, error: unknown): MetasealError {
  if (error instanceof MetasealError) return error;
  const [code, explanation] = BY_SYSTEM_CODE[systemCode(error) ?? ''] ?? [`cannot-${action}`, messageOf(error)];
  return new MetasealError(code, `Cannot ${action} ${path}: ${explanation}`, { cause: error });
}
