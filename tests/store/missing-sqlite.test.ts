import { expect, onTestFinished, test } from 'vitest';
import { openLocked } from '../../src/store/backend.ts';
import { tempFolder } from '../support/cli.ts';

test('on Windows on ARM, opening the store says that SQLite has no build, and what to do', async () => {
  const dataDir = tempFolder();
  // libsql chooses its build by these.
  const pretend = ({ platform, arch }) =>
    void Object.defineProperties(process, { platform: { value: platform }, arch: { value: arch } });
  const real = { platform: process.platform, arch: process.arch };
  onTestFinished(() => pretend(real));
  pretend({ platform: 'win32', arch: 'arm64' });
  await expect(openLocked({ dataDir })).rejects.toThrow(/on win32-arm64 \(MODULE_NOT_FOUND\).*x64.*REDIS_URL/);
});
