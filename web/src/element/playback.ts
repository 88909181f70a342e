import { type FromPass, type FromWorker, picturesAhead, type ShownPicture, type ToWorker } from "../messages.js";
import { startWorker } from "../start_worker.js";
import { Clock } from "./clock.js";
import { ElementSound } from "./element_sound.js";
import { DecodedSound, type Sound } from "./sound.js";

/** worker/player.ts, bundled; build.js puts it here. */
declare const ZOE_WORKER_SOURCE: string;

/** If the next picture is this late, sound and clock wait for it. */
const MOST_LATENESS_SECONDS = 0.15;
/** A hidden page gets no animation frames, and its sound should go on. */
const HIDDEN_TICK_MS = 100;
/** Less than any frame lasts. */
const INSTANT_SECONDS = 1e-4;

export interface PlaybackListener {
  draw(picture: ShownPicture): void;
  /** `name` is one of the events of <video>. */
  emit(name: string): void;
  warn(text: string): void;
  fail(text: string): void;
}

/** Plays one file: it shows the worker's pictures when they are due, and keeps the sound with them. */
export class Playback {
  duration = NaN;
  paused = true;
  ended = false;
  seeking = false;
  loop = false;

  readonly #worker = startWorker(ZOE_WORKER_SOURCE);
  readonly #clock = new Clock();
  readonly #timer = setInterval(() => this.#tick(), HIDDEN_TICK_MS);
  #animationFrame = 0;
  #sound: Sound | undefined;
  #volume = 1;
  #isOpen = false;
  #pass = 0;
  #awaitsFirstPicture = true;
  #queue: ShownPicture[] = [];
  #picturesEnded = false;
  #shown = { time: 0, duration: 0 };
  #stepsOwed = 0;
  #isStepping = false;

  constructor(
    private readonly file: Blob | string,
    private readonly listener: PlaybackListener,
  ) {
    this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(data);
    this.#worker.onerror = () => listener.fail("the decoder's worker failed, or this page may not start one");
    this.#send({ kind: "open", file });
  }

  get time(): number {
    return this.#clock.time;
  }

  get hasSound(): boolean {
    return this.#sound !== undefined;
  }

  setVolume(volume: number): void {
    this.#volume = volume;
    this.#sound?.setVolume(volume);
  }

  wakeSound(): void {
    this.#sound?.wake();
  }

  play(): void {
    this.wakeSound();
    if (!this.paused) return;
    this.#stepsOwed = 0;
    if (this.ended) this.seek(0);
    this.paused = false;
    this.listener.emit("play");
    this.#tick();
  }

  pause(): void {
    if (this.paused) return;
    this.paused = true;
    this.#halt(this.time);
    this.listener.emit("pause");
  }

  seek(time: number): void {
    this.#stepsOwed = 0;
    this.#isStepping = false;
    this.#seek(time);
  }

  step(frames: number): void {
    this.pause();
    this.#stepsOwed += frames;
    this.#tick();
  }

  close(): void {
    this.paused = true;
    this.#stepsOwed = 0;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    clearInterval(this.#timer);
    this.#dropQueue();
    this.#sound?.close();
  }

  #send(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #seek(time: number): void {
    this.#halt(Math.max(0, time > this.duration ? this.duration : time));
    this.ended = false;
    this.seeking = true;
    if (this.#isOpen) this.#startPass();
    this.listener.emit("seeking");
  }

  #startPass(): void {
    this.#dropQueue();
    if (this.#sound instanceof DecodedSound) this.#sound.clear();
    this.#awaitsFirstPicture = true;
    this.#picturesEnded = false;
    this.#send({ kind: "seek", pass: ++this.#pass, time: this.time });
  }

  #dropQueue(): void {
    for (const { bitmap } of this.#queue.splice(0)) bitmap.close();
  }

  #halt(time: number): void {
    this.#clock.stopAt(time);
    this.#sound?.stop();
  }

  #receive(message: FromWorker): void {
    if ("pass" in message) {
      if (message.pass === this.#pass) this.#receiveMedia(message);
      else if (message.kind === "picture") message.picture.bitmap.close();
    } else if (message.kind === "opened") {
      if (message.sound) this.#openSound(message.sound.codec, message.sound.isDecoded);
      this.#isOpen = true;
      this.#startPass();
    } else if (message.kind === "duration") {
      this.#setDuration(message.seconds);
    } else if (message.kind === "warning") {
      this.listener.warn(message.text);
    } else {
      this.listener.fail(message.text);
    }
  }

  #receiveMedia(message: FromPass): void {
    if (message.kind === "picture") {
      this.#queue.push(message.picture);
    } else if (message.kind === "pictures-ended") {
      this.#picturesEnded = true;
    } else if (this.#sound instanceof DecodedSound) {
      if (message.kind === "sound") this.#sound.add(message.chunk);
      else this.#sound.finish();
    }
    this.#tick();
  }

  #openSound(codec: string, isDecoded: boolean): void {
    this.#sound = isDecoded
      ? new DecodedSound(() => this.#send({ kind: "sound-used", pass: this.#pass }))
      : new ElementSound(this.file, () => this.listener.warn(`this browser cannot play the sound, which is ${codec}`));
    this.#sound.setVolume(this.#volume);
  }

  #setDuration(seconds: number): void {
    this.duration = seconds;
    if (this.time > seconds) this.#halt(seconds);
    this.listener.emit("durationchange");
  }

  #tick(): void {
    if (this.#sound instanceof DecodedSound) this.#sound.dropUntil(this.time);
    if (this.#awaitsFirstPicture) this.#finishSeek();
    if (this.#awaitsFirstPicture) return;
    if (this.paused) this.#takeSteps();
    else if (this.#clock.isRunning || this.#isBuffered()) this.#run();
  }

  #finishSeek(): void {
    if (this.#queue.length === 0) return;
    const wasSeeking = this.seeking;
    this.#awaitsFirstPicture = this.seeking = false;
    this.#show(1, this.#isStepping);
    if (wasSeeking) this.listener.emit("seeked");
  }

  #takeSteps(): void {
    if (this.#stepsOwed < 0) {
      this.#stepsOwed = this.#shown.time > 0 ? this.#stepsOwed + 1 : 0;
      this.#isStepping = true;
      this.#seek(this.#shown.time - INSTANT_SECONDS);
    } else if (this.#stepsOwed > 0 && this.#queue.length > 0) {
      const steps = Math.min(this.#stepsOwed, this.#queue.length);
      this.#stepsOwed -= steps;
      this.#show(steps, true);
    } else if (this.#picturesEnded) {
      this.#stepsOwed = 0;
    }
  }

  #isBuffered(): boolean {
    const [next] = this.#queue;
    // The worker counts the picture that it is about to send.
    const hasPictures = this.#picturesEnded || (!!next && this.#queue.length >= picturesAhead(next.bitmap) - 1);
    return hasPictures && (this.#sound?.isReady ?? true);
  }

  #run(): void {
    cancelAnimationFrame(this.#animationFrame);
    this.#animationFrame = requestAnimationFrame(() => this.#tick());
    const isStarting = !this.#clock.isRunning;
    this.#clock.advance(this.#sound?.time);
    this.#sound?.play(this.time);
    const due = this.#queue.filter(({ time }) => time <= this.time).length;
    if (isStarting) this.listener.emit("playing");
    else if (due > 0) this.#show(due, false);
    else if (this.#queue.length === 0) this.#runWithoutPictures();
  }

  #runWithoutPictures(): void {
    const lastPictureEnd = this.#shown.time + this.#shown.duration;
    if (this.#picturesEnded) {
      const end = Math.max(lastPictureEnd, this.#sound?.endTime ?? 0);
      if (this.time >= end) this.#end(end);
      else this.listener.emit("timeupdate");
    } else if (this.time > lastPictureEnd + MOST_LATENESS_SECONDS) {
      this.#halt(Math.min(this.time, lastPictureEnd + MOST_LATENESS_SECONDS));
      this.listener.emit("waiting");
    }
  }

  #end(time: number): void {
    if (this.loop) {
      this.seek(0);
      return;
    }
    // A file that is cut short says that it is longer.
    const SLACK_SECONDS = 0.25;
    if (!(Math.abs(this.duration - time) < SLACK_SECONDS)) this.#setDuration(time);
    this.#halt(this.duration);
    this.paused = this.ended = true;
    for (const name of ["timeupdate", "pause", "ended"]) this.listener.emit(name);
  }

  /** Takes `count` pictures from the queue, and shows the last of them. */
  #show(count: number, setsClock: boolean): void {
    const taken = this.#queue.splice(0, count);
    const picture = taken.at(-1);
    if (!picture) return;
    this.#shown = { time: picture.time, duration: picture.duration };
    if (setsClock) this.#halt(picture.time);
    this.listener.draw(picture);
    for (const { bitmap } of taken) {
      bitmap.close();
      this.#send({ kind: "picture-used", pass: this.#pass });
    }
    this.listener.emit("timeupdate");
  }
}
