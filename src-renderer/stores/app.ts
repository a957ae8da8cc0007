import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watchEffect } from 'vue';
import type { Home, Theme } from '../../src-shared/api.ts';
import { faultOf } from '../../src-shared/fault.ts';
import { call, isAbort } from '../api.ts';

export type Mode = 'setup' | 'check' | 'results' | 'casting' | 'sweep';
export type Dialog = 'export' | 'modes' | 'branch' | 'shortcuts' | 'close' | { remove: number };

/** The frame of the window: theme, mode, the open dialog, and the message for a failure that has no field. */
export const useApp = defineStore('app', () => {
  const home = shallowRef<Home>();
  const theme = ref<Theme>('system');
  const mode = ref<Mode>('setup');
  const dialog = ref<Dialog>();
  const notice = ref<string>();

  const system = matchMedia('(prefers-color-scheme: dark)');
  const systemDark = ref(system.matches);
  system.addEventListener('change', ({ matches }) => (systemDark.value = matches));
  const dark = computed(() => (theme.value === 'system' ? systemDark.value : theme.value === 'dark'));
  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'));

  async function attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!isAbort(error)) notice.value = faultOf(error).message;
    }
  }

  async function loadHome(): Promise<Home> {
    home.value = await call('home');
    theme.value = home.value.theme;
    return home.value;
  }

  /** Choosing the system's own theme goes back to following the system. */
  async function switchTheme(): Promise<void> {
    const other = dark.value ? 'light' : 'dark';
    theme.value = dark.value === systemDark.value ? other : 'system';
    await call('setTheme', { theme: theme.value });
  }

  return { home, dark, mode, dialog, notice, attempt, loadHome, switchTheme };
});
