import type { ImportFormat } from "../../src/import/formats.ts";
import { lines } from "./support.ts";

export const SCRIPT = lines(
  "#!/bin/sh",
  "DEV=/dev/v4l/by-id/usb-Acme_Desk_Cam_A1-video-index0",
  "LEVEL=90",
  'sudo /usr/bin/v4l2-ctl -d "$DEV" \\',
  "  --set-ctrl=brightness=${LEVEL},exposure_auto=3 -c exposure_absolute=200 # dim room",
  'if [ -n "$(date)" ]; then sh -c "uvcdynctrl -d $DEV -s \'Focus, Auto\' 0"; fi',
);

export const RULES = lines(
  "# Two desk cameras",
  'SUBSYSTEM=="video4linux", ATTR{index}=="0", ATTRS{idVendor}=="1209", ATTRS{idProduct}=="00A1", \\',
  '  ATTRS{serial}=="0012", RUN+="/usr/bin/v4l2-ctl -d $devnode -c gain=4"',
  'KERNELS=="1-2.3:1.0", PROGRAM="/bin/sh -c \'/usr/bin/v4l2-ctl -d /dev/%k -c contrast=5; sleep 1\'"',
);

export const UNIT = lines(
  "[Unit]",
  "Description=Don't let v4l2-ctl -c gain=1 confuse you",
  "[Service]",
  "ExecStartPost=-/bin/sh -c 'v4l2-ctl -d $$CAM -c gain=2'",
  "ExecStart=/usr/bin/v4l2-ctl -d ${CAM} \\",
  "# a comment between continued lines",
  "  $OPTIONS",
  "ExecStop=/usr/bin/v4l2-ctl -d ${CAM} -c gain=0",
  'Environment=CAM=/dev/door "OPTIONS=-c gain=1 -c hue=3"',
);

export const CRONTAB = lines(
  "CAM = /dev/door",
  "@reboot sleep 20 && v4l2-ctl -d $CAM -c gain=1 >> /tmp/$(date +\\%F).log 2>&1",
  "*/5 6-18 * * mon-fri pi /usr/bin/v4l2-ctl -d $CAM -c contrast=2",
);

export const GUVCVIEW = lines(
  "#V4L2/CTRL/0.0.2",
  'APP{"a viewer"}',
  "# control data",
  "#Hue",
  "ID{0x00980903};CHK{-40:40:1:0}=VAL{-7}",
  "#Exposure, Auto",
  "ID{0x009a0901};CHK{0:1:1:0}=VAL{3}",
  "#Exposure (Absolute)",
  "ID{0x009a0902};CHK{1:900:1:80}=VAL{81}",
  "#Lamp Level",
  "ID{0x0a0b0c01};CHK{0:9:1:0}=VAL{4}",
  "#Counter",
  "ID{0x0098f001};CHK{0:0:0:0}=VAL64{9007199254740993}",
  "#Caption",
  'ID{0x0098f002};CHK{0:32:1:0}=STR{"door: {left}"}',
);

export const CAMERACTRLS = lines(
  "[preset_1]",
  "auto_exposure = manual_mode",
  "power_line_frequency = 50_hz",
  "auto_exposure_bias = 1000",
  "h264_level = 41",
  "lamp_mode = blink",
  "logitech_brio_fov = 78",
  "fps = 25",
  "[preset_2]",
  "auto_exposure = aperture_priority_mode",
);

export const CROWSNEST = lines(
  "[crowsnest]",
  "log_level: quiet",
  "[cam bed]",
  "v4l2ctl: gain=3, focus_auto=0,   # keep it sharp",
  "  focus_absolute=35",
  "device: /dev/v4l/by-path/platform-xhci-usb-0:1:1.0-video-index0  # left port",
  "[cam nozzle]",
  "device: /dev/video2",
  "v4l2ctl: hue=-2",
  "[cam room]",
  "device: /dev/video4",
  "#v4l2ctl: hue=9",
);

export const MOTION = lines(
  "; the yard",
  "video_device /dev/yard",
  "width 640",
  'video_params palette=8, "Exposure, Auto"=1, ID10094850=0200, ID09963776=7',
);

export const V4L2CTRL = lines(
  `9963779:${"Hue".padStart(31)}:-3`,
  `10094852:${"Pan (relative)".padStart(31)}:0`,
  `10422530:${"Pixel Rate".padStart(31)}:48000000`,
  `9963793:${"Lamp: Level".padStart(31)}:6`,
);

export const LIST = lines(
  "# saved by hand",
  "brightness=61",
  "Focus, Auto = off",
  "auto_exposure: 1 (Manual Mode)",
  "gain=1,hue=2",
  "resolution_index=4",
);

export const PIPELINE = lines(
  "W=1280",
  "gst-launch-1.0 -v v4l2src extra-controls=s,exposure_auto=1,exposure_absolute=30 device=/dev/left contrast=4 \\",
  "  ! video/x-raw, width=$W, height=720, framerate=15/2,format=YUY2 ! videoscale ! video/x-raw,width=320,height=180 \\",
  '  ! v4l2h264enc extra-controls="controls,video_bitrate=500000" ! fakesink \\',
  '  v4l2src device="/dev/right" extra-controls="c, gain=(int)5, focus_auto=0" ! queue \\',
  '  ! "image/jpeg, width=(int)1920, height=(int)1080, framerate=(fraction)30000/1001" ! fakesink',
);

export const USTREAMER = lines(
  "[Service]",
  'Environment=SIZE=1920x1080 "MORE=-f 30 -w3"',
  "ExecStart=/usr/bin/ustreamer --process-name-prefix ustreamer-%I --device=/dev/bed -m MJPEG -r ${SIZE} $MORE \\",
  "  --port=80%I --bright=120 --white-balance 4500 --gain auto --contrast=default --flip-vertical 1 --persistent",
);

export const USB_CAM = lines(
  "/**:",
  "  ros__parameters:",
  '    video_device: "/dev/head"',
  "    framerate: 30.0",
  "    pixel_format: mjpeg2rgb # decoded by the node",
  "    image_width: 640",
  "    image_height: 480",
  "    brightness: -1",
  "    gain: 10",
  "    auto_white_balance: true",
  "    white_balance: 4000",
  "    autoexposure: true",
  "    focus: 20",
);

export const LAUNCH = lines(
  '<?xml version="1.0"?>',
  "<launch>",
  '  <arg name="device" default="/dev/head" /> <arg name="shutter" default="90"/> <arg name="two" default="false"/>',
  '  <node name="head" pkg="usb_cam" type="usb_cam_node">',
  '    <!-- <param name="gain" value="9"/> -->',
  '    <param name="video_device" value="$(arg device)" />',
  '    <param name="autoexposure" type="bool" value="False" />',
  '    <param name="exposure" value="$(arg shutter)" />',
  '    <param name="saturation" value="$(eval 2 * 3)" />',
  '    <rosparam subst_value="true">',
  "      contrast: 30",
  "      sharpness: $(arg shutter)",
  "      hue: 3",
  "    </rosparam>",
  '    <rosparam command="load" file="$(find robot)/head.yaml"/>',
  "  </node>",
  '  <node if="$(arg two)" name="tail" pkg="usb_cam" type="usb_cam_node"><param name="gain" value="3"/></node>',
  "</launch>",
);

export const SAMPLES: [string, ImportFormat][] = [
  [SCRIPT, "v4l2-ctl"],
  [RULES, "v4l2-ctl"],
  [UNIT, "v4l2-ctl"],
  [CRONTAB, "v4l2-ctl"],
  ["uvcdynctrl --device=video1 --set='Pan (Absolute)' -- -3600\n", "uvcdynctrl"],
  [PIPELINE, "gstreamer"],
  [USTREAMER, "ustreamer"],
  [USB_CAM, "ros"],
  [LAUNCH, "ros"],
  [GUVCVIEW, "guvcview"],
  [CAMERACTRLS, "cameractrls"],
  [CROWSNEST, "crowsnest"],
  [MOTION, "motion"],
  [V4L2CTRL, "v4l2ctrl"],
  [LIST, "list"],
];
