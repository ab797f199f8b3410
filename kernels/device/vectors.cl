// Vectors of WIDTH pixels along a row. Every lane's result is independent of the others, and arithmetic is
// integer or correctly rounded, so every width and every device gives the same bytes.

// For Oclgrind's sake, which misreads them, no kernel gives a vector's min, max or clamp a scalar limit,
// joins short vectors into a longer one, or names lane 11 in a swizzle.

#pragma OPENCL FP_CONTRACT OFF

#define JOINED_(a, b) a##b
#define JOINED(a, b) JOINED_(a, b)
#define WIDE(name) JOINED(name, WIDTH)

// Oclgrind cannot run what the inliner leaves, so its tests define this as plain "static".
#ifndef INLINE
#define INLINE static inline __attribute__((always_inline))
#endif

typedef WIDE(int) Ints;
typedef WIDE(uint) Uints;
typedef WIDE(float) Floats;

#define as_ints WIDE(as_int)
#define as_uints WIDE(as_uint)
#define to_ints WIDE(convert_int)
#define to_floats WIDE(convert_float)
#define load_vector(pointer) WIDE(vload)(0, pointer)
#define store_vector(value, pointer) WIDE(vstore)(value, 0, pointer)

// The pixels that one work-item paints.
#define SEGMENT (WIDTH * RUN)

#if WIDTH == 4
#define LANES (Ints)(0, 1, 2, 3)
#define EACH_LANE(f) f(s0), f(s1), f(s2), f(s3)
#elif WIDTH == 8
#define LANES (Ints)(0, 1, 2, 3, 4, 5, 6, 7)
#define EACH_LANE(f) f(s0), f(s1), f(s2), f(s3), f(s4), f(s5), f(s6), f(s7)
#else
#define LANES (Ints)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
#define EACH_LANE(f)                                                                                       \
  f(s0), f(s1), f(s2), f(s3), f(s4), f(s5), f(s6), f(s7), f(s8), f(s9), f(sa), f(sb), f(sc), f(sd), f(se), \
      f(sf)
#endif

typedef struct __attribute__((packed, aligned(4))) {
  Uints lanes;
} LooseVector;

// PoCL's vload comes in halves, and a core stalls when it later reads the two stored halves as one.
INLINE Uints load_whole(global const uint* words) {
  return ((global const LooseVector*)words)->lanes;
}

INLINE int lowest_bit(uint bits) {
  return popcount(~bits & (bits - 1));
}

INLINE Ints clamped(Ints value, int most) {
  return clamp(value, (Ints)(0), (Ints)(most));
}

INLINE Uints gather(global const uint* table, Ints index) {
#define ENTRY(lane) table[index.lane]
  return (Uints)(EACH_LANE(ENTRY));
#undef ENTRY
}

// By halves, because PoCL's any() tests a lane at a time.
INLINE bool any_lane(Ints mask) {
#if WIDTH == 16
  const int8 eight = as_int8(as_long8(mask).lo | as_long8(mask).hi);
#elif WIDTH == 8
  const int8 eight = mask;
#endif
#if WIDTH == 4
  const int4 four = mask;
#else
  const int4 four = eight.lo | eight.hi;
#endif
  const int2 two = four.lo | four.hi;
  return (two.x | two.y) != 0;
}
