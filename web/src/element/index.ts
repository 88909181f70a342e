// Importing this defines <zoe-video>.

import { ZoeVideoElement } from "./zoe_video.js";

declare global {
  interface HTMLElementTagNameMap {
    "zoe-video": ZoeVideoElement;
  }
}

if (!customElements.get("zoe-video")) customElements.define("zoe-video", ZoeVideoElement);

export { ZoeVideoElement };
