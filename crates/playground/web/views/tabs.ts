import { byId } from "../dom";

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Makes the tabs in `parent` work as the ARIA pattern has it, and selects the first. */
export function connectTabs(parent: HTMLElement, onSelect: () => void): void {
  const tabs = [...parent.querySelectorAll<HTMLElement>("[role=tab]")];

  function select(chosen: HTMLElement | undefined): void {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "", HTMLElement).hidden = tab !== chosen;
    }
  }

  tabs.forEach((tab, at) => {
    tab.onclick = () => {
      select(tab);
      onSelect();
    };
    tab.onkeydown = ({ key }) => {
      const step = STEPS[key];
      const next = step && tabs.at((at + step) % tabs.length);
      if (!next) return;
      next.focus();
      next.click();
    };
  });
  select(tabs[0]);
}
