import { nearestVertex, type Surface } from "../drawing/surface.js";
import type { Load } from "./structures.js";
import type { Mode } from "./worker/part.js";

export interface Tone {
  /** In Hz. */
  readonly frequency: number;
  /** In any unit. */
  readonly amplitude: number;
}

const volume = 0.15;
/** In Hz. */
const lowestHeard = 20;
/** The damping ratio. The model has none, and this one is chosen to sound like steel. */
const damping = 4e-4;

let audio: AudioContext | undefined;

/** A blow excites each mode as far as that moves along the force there. */
export function tonesOfBlow({ point, force }: Load, { positions }: Surface, modes: readonly Mode[]): Tone[] {
  const vertex = nearestVertex(positions, point);
  return modes.map(({ frequency, displacement }) => ({
    frequency,
    amplitude: force.reduce((sum, part, axis) => sum + part * displacement[3 * vertex + axis], 0) / frequency,
  }));
}

/** Plays tones that fade as lightly damped modes do, as e^(−ζωt). */
export function ring(tones: readonly Tone[]): void {
  const context = (audio ??= new AudioContext());
  const audible = tones.filter(({ frequency }) => frequency >= lowestHeard && frequency < context.sampleRate / 2);
  const total = audible.reduce((sum, { amplitude }) => sum + Math.abs(amplitude), 0);
  if (total === 0) return;
  for (const { frequency, amplitude } of audible) {
    const fading = 1 / (damping * 2 * Math.PI * frequency);
    const loudness = new GainNode(context, { gain: (volume * amplitude) / total });
    loudness.gain.setTargetAtTime(0, context.currentTime, fading);
    const oscillator = new OscillatorNode(context, { frequency });
    oscillator.connect(loudness).connect(context.destination);
    oscillator.start();
    oscillator.stop(context.currentTime + 8 * fading);
  }
}
