import { Monitor, Moon, Sun } from "lucide";
import type { MenuItem } from "../controls/menu.ts";

const KEY = "petribook-theme";

// Where localStorage is blocked, a choice lasts until the tab closes.
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {}
}

export function restoreTheme(): void {
  withStorage((storage) => {
    document.documentElement.dataset.theme = storage.getItem(KEY) ?? "system";
  });
}

function choose(theme: string): void {
  document.documentElement.dataset.theme = theme;
  withStorage((storage) => storage.setItem(KEY, theme));
}

export const THEME_ITEMS: readonly MenuItem[] = [
  { heading: "Theme" },
  { label: "Light", icon: Sun, action: () => choose("light") },
  { label: "Dark", icon: Moon, action: () => choose("dark") },
  { label: "As the system", icon: Monitor, action: () => choose("system") },
];
