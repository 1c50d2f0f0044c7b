import { Monitor, Moon, Sun } from "lucide";
import type { MenuItem } from "../controls/menu.ts";
import { prefer, preference } from "./preferences.ts";

export function restoreTheme(): void {
  document.documentElement.dataset.theme = preference("theme") ?? "system";
}

function choose(theme: string): void {
  prefer("theme", theme);
  restoreTheme();
}

export const THEME_ITEMS: readonly MenuItem[] = [
  { heading: "Theme" },
  { label: "Light", icon: Sun, action: () => choose("light") },
  { label: "Dark", icon: Moon, action: () => choose("dark") },
  { label: "As the system", icon: Monitor, action: () => choose("system") },
];
