// Each tile's repeats are taken together, where the first lies. The bits of their count are read from the
// top, and each doubles the duplicates so far and may add one.
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  const uint near = tiles_near(tables, pile, x);
  if (near == 0) return clear_layer();
  Layer sum = clear_layer();
  Floats light[SAMPLES];
  FOR_EACH_SAMPLE(light[sample] = 1);
  for (uint rest = near; rest != 0; rest &= rest - 1) {
    const int i = lowest_bit(rest);
    const uint duplicates = pile->recipe[i];
    Texels texels[SAMPLES];
    Floats alpha[SAMPLES], passed[SAMPLES], weight[SAMPLES];
    FOR_EACH_SAMPLE(texels[sample] = texels_of(tables, &pile->rows[i], x, sample);
                    alpha[sample] = alpha_of(texels[sample]); passed[sample] = 1 - alpha[sample];
                    weight[sample] = 1);
    for (int bit = 30 - clz(duplicates); bit >= 0; --bit) {
      const float more = (float)(duplicates >> bit & 1);
      FOR_EACH_SAMPLE(const Floats twice = passed[sample] * passed[sample];
                      weight[sample] = weight[sample] * (1 + passed[sample]) + twice * more;
                      passed[sample] = twice * (1 - alpha[sample] * more));
    }
    FOR_EACH_SAMPLE(add_colour(&sum, texels[sample], weight[sample] * light[sample]);
                    light[sample] *= passed[sample]);
  }
  sum.clear = sum_of_samples(light);
  return mean_of(sum);
}
