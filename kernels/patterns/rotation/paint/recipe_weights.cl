// The alpha is the same everywhere, so the recipe is the weights themselves.
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  Layer sum = clear_layer();
  sum.clear = as_float(pile->recipe[0]);
  ROLLED for (int i = 0; i < pile->count; ++i)
      add_colour(&sum, texels_of(tables, &pile->rows[i], x, 0), (Floats)(as_float(pile->recipe[1 + i])));
  return mean_of(sum);
}
