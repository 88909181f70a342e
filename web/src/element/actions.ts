// What both a button and a key can do.

import type { ZoeVideoElement } from "./zoe_video.js";

export function togglePlay(video: ZoeVideoElement): void {
  if (video.paused)
    video.play().catch(() => undefined); // The error is on show already.
  else video.pause();
}

export function toggleMute(video: ZoeVideoElement): void {
  video.muted = !video.muted;
}

export function toggleFullScreen(video: ZoeVideoElement): void {
  if (document.fullscreenEnabled)
    void (video.matches(":fullscreen") ? document.exitFullscreen() : video.requestFullscreen());
}
