// Light is kept as its binary logarithm, so that a layer which repeats n times is a multiplication by n.
// OpenCL's own functions differ between devices, so these are Chebyshev fits, good to less than a step of the
// image.

#define as_floats WIDE(as_float)

// It is 0 for all light, and -24 for none.
INLINE Floats logarithm_of(Floats share) {
  const Floats light = share < 0x1p-24f ? (Floats)(0x1p-24f) : share;
  // The mantissa lies between the square roots of 1/2 and 2.
  const Ints exponent = as_ints(as_uints(light) - 0x3f3504f3u) >> 23;
  const Floats m = as_floats(as_uints(light) - (as_uints(exponent) << 23)) - 1;
  return to_floats(exponent) +
         m * (((((-0.20685954f * m + 0.3184088f) * m - 0.36641344f) * m + 0.47979377f) * m - 0.72120846f) *
                  m +
              1.4427018f);
}

INLINE Floats light_of(Floats logarithm) {
  // Adding this rounds to a whole number, which the low bits then hold.
  const float rounder = 12582912.0f;
  const Floats bounded = logarithm < -30 ? (Floats)(-30) : logarithm;
  const Floats rounded = bounded + rounder;
  const Floats r = bounded - (rounded - rounder);
  const Floats slope = BITS == 16 ? ((0.0096663737f * r + 0.055838343f) * r + 0.24022349f) * r + 0.69313673f
                                  : (0.055838343f * r + 0.24203593f) * r + 0.69313673f;
  return as_floats(as_uints(slope * r + 1) + (as_uints(rounded) << 23));
}

// Of a value that is not negative. Newton's steps square the error of a guess that is good to an eighth.
INLINE Floats reciprocal(Floats value) {
  const Floats positive = value + 0x1p-60f;
  Floats guess = as_floats(0x7ef311c7u - as_uints(positive));
  if (BITS == 16) guess *= fma(-positive, guess, (Floats)(2));
  guess *= fma(-positive, guess, (Floats)(2));
  return guess * fma(-positive, guess, (Floats)(2));
}
