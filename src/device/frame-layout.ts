/** How to read a frame's bytes. For JPEG only `pixelFormat` counts. */
export interface FrameLayout {
  /** Four characters, as in YUYV. */
  pixelFormat: string;
  width: number;
  height: number;
  /** Bytes from one row to the next. */
  stride: number;
  matrix: "bt601" | "bt709";
  range: "limited" | "full";
}
