import { join } from 'node:path';
import { ROOT } from '../workspace.mjs';
import { outputOf } from './programs.js';

/** A new git repository in `folder`, whose one commit holds the checkout's files as they are. */
export async function snapshot(folder: string) {
  const repository = join(folder, 'snapshot');
  const git = (...args: string[]) => outputOf('git', ['-C', repository, ...args], { cwd: folder });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  await outputOf('git', ['init', '--initial-branch=main', repository], { cwd: folder });
  await git('--work-tree', ROOT, 'add', '--all');
  await git(...author, 'commit', '--no-gpg-sign', '--no-verify', '--message=Snapshot');
  await git('reset', '--hard');
  return repository;
}
