import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DirectionalLight,
  DoubleSide,
  HemisphereLight,
  Mesh,
  MeshPhongMaterial,
  NearestFilter,
  PerspectiveCamera,
  Scene,
  Sphere,
  Spherical,
  SRGBColorSpace,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { paletteImage } from "./palette.js";
import type { Surface } from "./surface.js";

const fieldOfView = 28;

const palette = paletteImage();
/** One more pixel follows the palette's, for the levels above 1. */
const white = [255, 255, 255, 255];

/** Where in the texture a level's colour is. */
const texturePlace = (level: number): number => (0.999 * level * palette.width) / (palette.width + 1);

function paletteMaterial(): MeshPhongMaterial {
  const map = new DataTexture(Uint8Array.of(...palette.data, ...white), palette.width + 1, 1);
  Object.assign(map, { colorSpace: SRGBColorSpace, magFilter: NearestFilter, needsUpdate: true });
  // The offset keeps lines that lie in the surface visible.
  const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  return new MeshPhongMaterial({ map, flatShading: true, side: DoubleSide, shininess: 40, ...offset });
}

function startRenderer(canvas: HTMLCanvasElement): WebGLRenderer {
  try {
    return new WebGLRenderer({ canvas, antialias: true, alpha: true });
  } catch (cause) {
    throw new Error("The picture needs WebGL 2, which this browser does not offer.", { cause });
  }
}

/** A coloured surface in a canvas, which the visitor can turn by dragging. It is drawn only when something changes. */
export class Stage {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(fieldOfView);
  readonly body = new Mesh(new BufferGeometry(), paletteMaterial());
  readonly controls: OrbitControls;
  private readonly renderer: WebGLRenderer;
  private isDrawDue = false;

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = startRenderer(canvas);
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    // The wheel is left to scroll the page.
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), { enableZoom: false, enablePan: false });
    this.controls.addEventListener("change", () => this.draw());
    const lamp = new DirectionalLight(0xffffff, 1.7);
    lamp.position.set(-0.3, 0.7, 1);
    this.camera.add(lamp, lamp.target);
    this.scene.add(this.camera, this.body, new HemisphereLight(0xffffff, 0xb4b8c8, 2.2));
    this.body.frustumCulled = false;
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /** Shows another surface. `update` gives it its colours. */
  show({ positions, triangles }: Surface): void {
    this.body.geometry.dispose();
    this.body.geometry = new BufferGeometry()
      .setIndex(new BufferAttribute(triangles, 1))
      .setAttribute("position", new BufferAttribute(positions.slice(), 3))
      .setAttribute("uv", new BufferAttribute(new Float32Array((2 * positions.length) / 3), 2));
    this.draw();
  }

  /** Looks at the surface from a direction, and from as near as leaves `margin` times its radius in view. `controls.reset` returns there. */
  look(direction: readonly number[], margin: number): void {
    this.body.geometry.computeBoundingSphere();
    const { center, radius } = this.body.geometry.boundingSphere ?? new Sphere();
    const distance = (margin * radius) / Math.sin((fieldOfView * Math.PI) / 360);
    this.camera.position.copy(new Vector3().fromArray(direction).setLength(distance).add(center));
    Object.assign(this.camera, { near: distance / 10, far: 10 * distance });
    this.controls.target.copy(center);
    this.controls.update();
    this.controls.saveState();
  }

  /** Moves the camera around the surface, by angles in radians. */
  orbit(rightwards: number, upwards: number): void {
    const { position } = this.camera;
    const offset = new Spherical().setFromVector3(position.sub(this.controls.target));
    offset.set(offset.radius, offset.phi - upwards, offset.theta + rightwards).makeSafe();
    position.setFromSpherical(offset).add(this.controls.target);
    this.controls.update();
  }

  /** Colours each vertex by its level, from 0 to 1 and white above, and moves it if there are new positions. */
  update(levels: Float32Array, positions?: Float32Array): void {
    const { uv, position } = this.body.geometry.attributes;
    levels.forEach((level, vertex) => uv.setX(vertex, texturePlace(level)));
    if (positions) position.array.set(positions);
    uv.needsUpdate = position.needsUpdate = true;
    this.body.geometry.boundingSphere = null;
    this.draw();
  }

  /** Draws the scene at the next frame. */
  draw(): void {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => {
      this.isDrawDue = false;
      const { clientWidth, clientHeight } = this.renderer.domElement;
      if (clientWidth === 0) return;
      Object.assign(this.camera, { aspect: clientWidth / clientHeight, zoom: Math.min(clientWidth / clientHeight, 1) });
      this.camera.updateProjectionMatrix();
      this.renderer.setSize(clientWidth, clientHeight, false);
      this.renderer.render(this.scene, this.camera);
    });
  }
}
