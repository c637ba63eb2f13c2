// Compares src/v4l2/abi.ts with linux/videodev2.h, as static assertions under each Debian cross compiler.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FLAGS } from "../../src/control/control.ts";
import * as abi from "../../src/v4l2/abi.ts";
import * as streaming from "../../src/v4l2/buffer-abi.ts";

const COMPILERS = { x64: "x86_64-linux-gnu-gcc", arm64: "aarch64-linux-gnu-gcc", arm: "arm-linux-gnueabihf-gcc" };
const C_FIELDS = {
  bus: "bus_info",
  deviceCaps: "device_caps",
  min: "minimum",
  max: "maximum",
  default: "default_value",
  elementSize: "elem_size",
  dimensionCount: "nr_of_dims",
  item: "name",
  payloadSize: "size",
  errorIndex: "error_idx",
  body: "fmt",
  bytesPerLine: "bytesperline",
  planes: "plane_fmt",
  planeCount: "num_planes",
  pixelFormat: "pixelformat",
  "frmsizeenum.width": "discrete.width",
  "frmsizeenum.minHeight": "stepwise.min_height",
  "frmivalenum.min": "stepwise.min",
  "frmivalenum.max": "stepwise.max",
  "frmivalenum.step": "stepwise.step",
  bytesUsed: "bytesused",
  offset: "m",
  dataOffset: "data_offset",
  encoding: "ycbcr_enc",
  "pix_format.stride": "bytesperline",
  "pix_format_mplane.stride": "plane_fmt[0].bytesperline",
  "streamparm.capability": "parm.capture.capability",
  "streamparm.interval": "parm.capture.timeperframe",
};
const C_FLAGS = FLAGS.slice(0, FLAGS.indexOf("has-min-max")).map(
  (flag) => `V4L2_CTRL_FLAG_${flag.toUpperCase().replaceAll("-", "_")}`,
);

function facts({ request, extControls, event, format, pointerSize, uvcQuery }, timeBits) {
  const { buffer, plane, request: bufferRequests } = streaming.bufferAbiFor(pointerSize, timeBits);
  const structs = {
    capability: abi.CAPABILITY,
    control: abi.CONTROL,
    queryctrl: abi.QUERYCTRL,
    query_ext_ctrl: abi.QUERY_EXT_CTRL,
    querymenu: abi.QUERYMENU,
    ext_control: abi.EXT_CONTROL,
    ext_controls: extControls,
    event_subscription: abi.SUBSCRIPTION,
    event,
    format,
    fmtdesc: abi.FORMAT_DESCRIPTION,
    frmsizeenum: abi.FRAME_SIZE,
    frmivalenum: abi.FRAME_INTERVAL,
    pix_format: { ...abi.PIX_FORMAT, ...streaming.LAYOUT },
    pix_format_mplane: { ...abi.PLANAR_FORMAT, ...streaming.PLANAR_LAYOUT },
    buffer,
    plane,
    streamparm: abi.STREAM_PARM,
    requestbuffers: abi.REQUEST_BUFFERS,
  };
  return [
    ["sizeof(void *)", pointerSize],
    ...Object.entries({ ...request, ...bufferRequests }).map(([name, number]) => [
      `(unsigned)${name === "UVC_QUERY" ? "UVCIOC_CTRL_QUERY" : `VIDIOC_${name}`}`,
      number,
    ]),
    ...Object.entries(structs).flatMap(([name, layout]) =>
      Object.entries(layout).map(([field, number]) => [
        field === "size"
          ? `sizeof(struct v4l2_${name})`
          : `offsetof(struct v4l2_${name}, ${C_FIELDS[`${name}.${field}`] ?? C_FIELDS[field] ?? field})`,
        number,
      ]),
    ),
    ["sizeof(struct uvc_xu_control_query)", uvcQuery.size],
    ...Object.entries(abi.UVC_QUERY).map(([field, number]) => [
      `offsetof(struct uvc_xu_control_query, ${{ request: "query", length: "size" }[field] ?? field})`,
      number,
    ]),
    ...Object.entries(abi.UVC_REQUEST).map(([name, number]) => [`UVC_${name}`, number]),
    ...C_FLAGS.map((macro, bit) => [macro, 2 ** bit]),
    ["V4L2_CTRL_FLAG_NEXT_CTRL", abi.NEXT_CTRL],
    ["V4L2_CTRL_FLAG_NEXT_COMPOUND", abi.NEXT_COMPOUND],
    ["V4L2_CID_BASE", abi.CID_BASE],
    ["V4L2_CID_LASTP1", abi.CID_LASTP1],
    ["V4L2_CID_PRIVATE_BASE", abi.CID_PRIVATE_BASE],
    ["V4L2_CID_MAX_CTRLS", abi.MAX_CONTROLS_PER_CALL],
    ["V4L2_CTRL_MAX_DIMS", abi.MAX_DIMS],
    ["V4L2_CTRL_WHICH_DEF_VAL", abi.WHICH.default],
    ["V4L2_EVENT_CTRL", abi.EVENT_CTRL],
    ["V4L2_BUF_TYPE_VIDEO_CAPTURE", abi.BUFFER_TYPE.capture],
    ["V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE", abi.BUFFER_TYPE.multiPlanar],
    ["V4L2_BUF_FLAG_ERROR", streaming.BUF_FLAG_ERROR],
    ["VIDEO_MAX_PLANES", streaming.MAX_PLANES],
    ["V4L2_MEMORY_MMAP", abi.MEMORY_MMAP],
  ];
}

/** 64-bit time on a 32-bit machine changes the buffer, and an event's size too, which camstate does not use. */
function compile(compiler, layout, timeBits = layout.pointerSize * 8) {
  const isWidened = timeBits > layout.pointerSize * 8;
  const assertions = facts(layout, timeBits)
    .filter(([expression]) => !isWidened || !/v4l2_event\)|DQEVENT/.test(expression))
    .map(([expression, number]) => `_Static_assert(${expression} == ${number}u, "${expression}");`);
  const input = [
    "#include <stddef.h>",
    "#include <linux/videodev2.h>",
    "#include <linux/uvcvideo.h>",
    "#include <linux/usb/video.h>",
    ...assertions,
  ].join("\n");
  const flags = isWidened ? ["-D_TIME_BITS=64", "-D_FILE_OFFSET_BITS=64"] : [];
  const result = spawnSync(compiler, [...flags, "-fsyntax-only", "-x", "c", "-"], { input, encoding: "utf8" });
  assert.not(result.error, `${compiler} is missing: .ci/run installs it`);
  return result;
}

for (const [architecture, compiler] of Object.entries(COMPILERS)) {
  test(`sizes, offsets and ioctl numbers on ${architecture}`, () => {
    const { status, stderr } = compile(compiler, abi.abiFor(architecture));
    assert.is(status, 0, stderr);
  });
}

test("a buffer with 64-bit time on arm", () => {
  const { status, stderr } = compile(COMPILERS.arm, abi.abiFor("arm"), 64);
  assert.is(status, 0, stderr);
});

test("the 64-bit layout fails under the 32-bit compiler", () => {
  assert.match(compile(COMPILERS.arm, abi.abiFor("x64")).stderr, "VIDIOC_S_EXT_CTRLS");
});

test.run();
