/** The labels of each standard menu from index 0, by the control's macro. */
export const MENUS: ReadonlyMap<string, string> = new Map([
  ["POWER_LINE_FREQUENCY", "Disabled|50 Hz|60 Hz|Auto"],
  [
    "COLORFX",
    "None|Black & White|Sepia|Negative|Emboss|Sketch|Sky Blue|Grass Green|Skin Whiten|Vivid|Aqua|Art Freeze|" +
      "Silhouette|Solarization|Antique|Set Cb/Cr",
  ],
  ["EXPOSURE_AUTO", "Auto Mode|Manual Mode|Shutter Priority Mode|Aperture Priority Mode"],
  [
    "AUTO_N_PRESET_WHITE_BALANCE",
    "Manual|Auto|Incandescent|Fluorescent|Fluorescent H|Horizon|Daylight|Flash|Cloudy|Shade",
  ],
  ["ISO_SENSITIVITY_AUTO", "Manual|Auto"],
  ["EXPOSURE_METERING", "Average|Center Weighted|Spot|Matrix"],
  [
    "SCENE_MODE",
    "None|Backlight|Beach/Snow|Candle Light|Dusk/Dawn|Fall Colors|Fireworks|Landscape|Night|Party/Indoor|" +
      "Portrait|Sports|Sunset|Text",
  ],
  ["AUTO_FOCUS_RANGE", "Auto|Normal|Macro|Infinity"],
  ["CAMERA_ORIENTATION", "Front|Back|External"],
  ["FLASH_LED_MODE", "Off|Flash|Torch"],
  ["FLASH_STROBE_SOURCE", "Software|External"],
  ["JPEG_CHROMA_SUBSAMPLING", "4:4:4|4:2:2|4:2:0|4:1:1|4:1:0|Gray"],
  ["DV_TX_MODE", "DVI-D|HDMI"],
  ["DV_TX_RGB_RANGE", "Automatic|RGB Limited Range (16-235)|RGB Full Range (0-255)"],
  ["DV_TX_IT_CONTENT_TYPE", "Graphics|Photo|Cinema|Game|No IT Content"],
  ["DV_RX_RGB_RANGE", "Automatic|RGB Limited Range (16-235)|RGB Full Range (0-255)"],
  ["DV_RX_IT_CONTENT_TYPE", "Graphics|Photo|Cinema|Game|No IT Content"],
  [
    "MPEG_STREAM_TYPE",
    "MPEG-2 Program Stream|MPEG-2 Transport Stream|MPEG-1 System Stream|MPEG-2 DVD-compatible Stream|" +
      "MPEG-1 VCD-compatible Stream|MPEG-2 SVCD-compatible Stream",
  ],
  ["MPEG_STREAM_VBI_FMT", "No VBI|Private Packet, IVTV Format"],
  ["MPEG_AUDIO_SAMPLING_FREQ", "44.1 kHz|48 kHz|32 kHz"],
  ["MPEG_AUDIO_ENCODING", "MPEG-1/2 Layer I|MPEG-1/2 Layer II|MPEG-1/2 Layer III|MPEG-2/4 AAC|AC-3"],
  [
    "MPEG_AUDIO_L1_BITRATE",
    "32 kbps|64 kbps|96 kbps|128 kbps|160 kbps|192 kbps|224 kbps|256 kbps|288 kbps|320 kbps|352 kbps|384 kbps|" +
      "416 kbps|448 kbps",
  ],
  [
    "MPEG_AUDIO_L2_BITRATE",
    "32 kbps|48 kbps|56 kbps|64 kbps|80 kbps|96 kbps|112 kbps|128 kbps|160 kbps|192 kbps|224 kbps|256 kbps|" +
      "320 kbps|384 kbps",
  ],
  [
    "MPEG_AUDIO_L3_BITRATE",
    "32 kbps|40 kbps|48 kbps|56 kbps|64 kbps|80 kbps|96 kbps|112 kbps|128 kbps|160 kbps|192 kbps|224 kbps|" +
      "256 kbps|320 kbps",
  ],
  ["MPEG_AUDIO_MODE", "Stereo|Joint Stereo|Dual|Mono"],
  ["MPEG_AUDIO_MODE_EXTENSION", "Bound 4|Bound 8|Bound 12|Bound 16"],
  ["MPEG_AUDIO_EMPHASIS", "No Emphasis|50/15 us|CCITT J17"],
  ["MPEG_AUDIO_CRC", "No CRC|16-bit CRC"],
  [
    "MPEG_AUDIO_AC3_BITRATE",
    "32 kbps|40 kbps|48 kbps|56 kbps|64 kbps|80 kbps|96 kbps|112 kbps|128 kbps|160 kbps|192 kbps|224 kbps|" +
      "256 kbps|320 kbps|384 kbps|448 kbps|512 kbps|576 kbps|640 kbps",
  ],
  ["MPEG_AUDIO_DEC_PLAYBACK", "Auto|Stereo|Left|Right|Mono|Swapped Stereo"],
  ["MPEG_AUDIO_DEC_MULTILINGUAL_PLAYBACK", "Auto|Stereo|Left|Right|Mono|Swapped Stereo"],
  ["MPEG_VIDEO_ENCODING", "MPEG-1|MPEG-2|MPEG-4 AVC"],
  ["MPEG_VIDEO_ASPECT", "1x1|4x3|16x9|2.21x1"],
  ["MPEG_VIDEO_BITRATE_MODE", "Variable Bitrate|Constant Bitrate|Constant Quality"],
  ["MPEG_VIDEO_HEADER_MODE", "Separate Buffer|Joined With 1st Frame"],
  ["MPEG_VIDEO_MULTI_SLICE_MODE", "Single|Max Macroblocks|Max Bytes"],
  ["MPEG_VIDEO_INTRA_REFRESH_PERIOD_TYPE", "Random|Cyclic"],
  ["MPEG_VIDEO_MPEG2_LEVEL", "Low|Main|High 1440|High"],
  ["MPEG_VIDEO_MPEG2_PROFILE", "Simple|Main|SNR Scalable|Spatially Scalable|High"],
  ["MPEG_VIDEO_H264_ENTROPY_MODE", "CAVLC|CABAC"],
  ["MPEG_VIDEO_H264_LEVEL", "1|1b|1.1|1.2|1.3|2|2.1|2.2|3|3.1|3.2|4|4.1|4.2|5|5.1|5.2|6.0|6.1|6.2"],
  ["MPEG_VIDEO_H264_LOOP_FILTER_MODE", "Enabled|Disabled|Disabled at Slice Boundary"],
  [
    "MPEG_VIDEO_H264_PROFILE",
    "Baseline|Constrained Baseline|Main|Extended|High|High 10|High 422|High 444 Predictive|High 10 Intra|" +
      "High 422 Intra|High 444 Intra|CAVLC 444 Intra|Scalable Baseline|Scalable High|Scalable High Intra|" +
      "Stereo High|Multiview High|Constrained High",
  ],
  [
    "MPEG_VIDEO_H264_VUI_SAR_IDC",
    "Unspecified|1:1|12:11|10:11|16:11|40:33|24:11|20:11|32:11|80:33|18:11|15:11|64:33|160:99|4:3|3:2|2:1|" +
      "Extended SAR",
  ],
  ["MPEG_VIDEO_H264_SEI_FP_ARRANGEMENT_TYPE", "Checkerboard|Column|Row|Side by Side|Top Bottom|Temporal"],
  [
    "MPEG_VIDEO_H264_FMO_MAP_TYPE",
    "Interleaved Slices|Scattered Slices|Foreground with Leftover|Box Out|Raster Scan|Wipe Scan|Explicit",
  ],
  ["MPEG_VIDEO_H264_HIERARCHICAL_CODING_TYPE", "Hier Coding B|Hier Coding P"],
  ["MPEG_VIDEO_MPEG4_LEVEL", "0|0b|1|2|3|3b|4|5"],
  ["MPEG_VIDEO_MPEG4_PROFILE", "Simple|Advanced Simple|Core|Simple Scalable|Advanced Coding Efficiency"],
  ["MPEG_VIDEO_VPX_GOLDEN_FRAME_SEL", "Use Previous Frame|Use Previous Specific Frame"],
  ["MPEG_VIDEO_VP8_PROFILE", "0|1|2|3"],
  ["MPEG_VIDEO_VP9_PROFILE", "0|1|2|3"],
  ["MPEG_VIDEO_VP9_LEVEL", "1|1.1|2|2.1|3|3.1|4|4.1|5|5.1|5.2|6|6.1|6.2"],
  ["MPEG_VIDEO_HEVC_HIER_CODING_TYPE", "B|P"],
  ["MPEG_VIDEO_HEVC_PROFILE", "Main|Main Still Picture|Main 10"],
  ["MPEG_VIDEO_HEVC_LEVEL", "1|2|2.1|3|3.1|4|4.1|5|5.1|5.2|6|6.1|6.2"],
  ["MPEG_VIDEO_HEVC_TIER", "Main|High"],
  ["MPEG_VIDEO_HEVC_LOOP_FILTER_MODE", "Disabled|Enabled|Disabled at slice boundary"],
  ["MPEG_VIDEO_HEVC_REFRESH_TYPE", "None|CRA|IDR"],
  ["MPEG_VIDEO_HEVC_SIZE_OF_LENGTH_FIELD", "0|1|2|4"],
  ["MPEG_VIDEO_FRAME_SKIP_MODE", "Disabled|Level Limit|VBV/CPB Limit"],
  ["MPEG_VIDEO_AV1_PROFILE", "Main|High|Professional"],
  [
    "MPEG_VIDEO_AV1_LEVEL",
    "2.0|2.1|2.2|2.3|3.0|3.1|3.2|3.3|4.0|4.1|4.2|4.3|5.0|5.1|5.2|5.3|6.0|6.1|6.2|6.3|7.0|7.1|7.2|7.3",
  ],
  ["MPEG_CX2341X_VIDEO_SPATIAL_FILTER_MODE", "Manual|Auto"],
  [
    "MPEG_CX2341X_VIDEO_LUMA_SPATIAL_FILTER_TYPE",
    "Off|1D Horizontal|1D Vertical|2D H/V Separable|2D Symmetric non-separable",
  ],
  ["MPEG_CX2341X_VIDEO_CHROMA_SPATIAL_FILTER_TYPE", "Off|1D Horizontal"],
  ["MPEG_CX2341X_VIDEO_TEMPORAL_FILTER_MODE", "Manual|Auto"],
  ["MPEG_CX2341X_VIDEO_MEDIAN_FILTER_TYPE", "Off|Horizontal|Vertical|Horizontal/Vertical|Diagonal"],
  ["DETECT_MD_MODE", "Disabled|Global|Threshold Grid|Region Grid"],
  ["TUNE_PREEMPHASIS", "None|50 Microseconds|75 Microseconds"],
  ["TUNE_DEEMPHASIS", "None|50 Microseconds|75 Microseconds"],
  ["STATELESS_H264_DECODE_MODE", "Slice-Based|Frame-Based"],
  ["STATELESS_H264_START_CODE", "No Start Code|Annex B Start Code"],
  ["STATELESS_HEVC_DECODE_MODE", "Slice-Based|Frame-Based"],
  ["STATELESS_HEVC_START_CODE", "No Start Code|Annex B Start Code"],
]);

/** The names of each standard bitmask's bits from bit 0, by the control's macro. */
export const BITS: ReadonlyMap<string, string> = new Map([
  ["3A_LOCK", "exposure|white_balance|focus"],
  [
    "UVC_REGION_OF_INTEREST_AUTO",
    "exposure|iris|white_balance|focus|face_detect|detect_and_track|image_stabilization|higher_quality",
  ],
]);
