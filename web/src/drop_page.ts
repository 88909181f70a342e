// The script of page/index.html, which has loaded <zoe-video> already.

import type {} from "./element/index.js";

const video = document.querySelector("zoe-video");
const chooser = document.querySelector("input");
const caption = document.querySelector("#name");

function play(file: File | undefined): void {
  if (!file || !video || !caption) return;
  document.title = caption.textContent = file.name;
  document.body.classList.add("has-video");
  video.srcObject = file;
  video.focus();
}

chooser?.addEventListener("change", () => {
  play(chooser.files?.[0]);
  chooser.value = ""; // Or the same file could not be chosen again.
});
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("is-target");
});
addEventListener("dragleave", () => document.body.classList.remove("is-target"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("is-target");
  play(event.dataTransfer?.files[0]);
});
