import layout from "./layout.html";
import style from "./style.css";

/** The elements of layout.html, by their ids. */
export interface Parts {
  stage: HTMLDivElement;
  picture: HTMLCanvasElement;
  message: HTMLParagraphElement;
  play: HTMLButtonElement;
  back: HTMLButtonElement;
  forward: HTMLButtonElement;
  position: HTMLInputElement;
  time: HTMLSpanElement;
  mute: HTMLButtonElement;
  volume: HTMLInputElement;
  fullscreen: HTMLButtonElement;
}

export function buildShadow(host: HTMLElement, sizeSheet: CSSStyleSheet): Parts {
  const root = host.attachShadow({ mode: "open" });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(style);
  root.adoptedStyleSheets = [sheet, sizeSheet];
  root.innerHTML = layout;
  return Object.fromEntries([...root.querySelectorAll("[id]")].map((part) => [part.id, part])) as unknown as Parts;
}
