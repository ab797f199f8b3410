// Lays 16-bit RGBA light on the background, and encodes it, with the bytes of encode_over in
// src/image/light.cpp.

#define IN_SAMPLE(value) (BITS == 16 ? (value) : ((value)*255 + 32767) / 65535)

#if BITS == 16
typedef ushort Sample;
#else
typedef uchar Sample;
#endif

// `samples` has the sample for each light, and `ground` is the background's light.
kernel void encode_light(global Sample* image, int width, global const ushort4* painting,
                         global const ushort* samples, uint4 ground) {
  if (get_global_id(0) >= width) return;
  const size_t pixel = get_global_id(1) * width + get_global_id(0);
  const uint4 from = convert_uint4(painting[pixel]);
  const uint alpha = CHANNELS == 4 ? 65535 : from.w;
  const uint4 light = (from * alpha + ground * (65535 - alpha) + 32767) / 65535;
  image[pixel * CHANNELS] = IN_SAMPLE(samples[light.x]);
  image[pixel * CHANNELS + 1] = IN_SAMPLE(samples[light.y]);
  image[pixel * CHANNELS + 2] = IN_SAMPLE(samples[light.z]);
  if (CHANNELS == 4) image[pixel * CHANNELS + 3] = IN_SAMPLE(from.w);
}
