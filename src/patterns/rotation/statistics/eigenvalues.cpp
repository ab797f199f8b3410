// A substitution's matrix is far from normal, and floats would scatter its repeated eigenvalues. So its
// polynomial is found in whole numbers, and only the roots that are not whole are computed.

#include <algorithm>
#include <complex>

#include "base/big_integer.hpp"
#include "patterns/rotation/statistics/structure.hpp"

namespace whorl::rotation {
namespace {

/// The highest power first.
using Coefficients = std::vector<BigInteger>;

/// Equal rows stand for one, which only takes away zeros.
void merge_equal_rows(std::vector<std::vector<int>>& rows) {
  for (std::size_t before = 0; before != rows.size();) {
    before = rows.size();
    std::map<std::vector<int>, int> numbers;
    std::vector<int> number_of;
    for (std::vector<int>& row : rows) {
      std::ranges::sort(row);
      number_of.push_back(numbers.try_emplace(row, numbers.size()).first->second);
    }
    rows.resize(numbers.size());
    for (const auto& [row, number] : numbers) {
      rows[number] = row;
      for (int& column : rows[number]) column = number_of[column];
    }
  }
}

/// By Faddeev and LeVerrier.
Coefficients characteristic_polynomial(const std::vector<std::vector<int>>& rows) {
  const std::size_t size = rows.size();
  Coefficients polynomial = {1};
  std::vector product(size, std::vector<BigInteger>(size));
  for (std::size_t step = 1; step <= size; ++step) {
    for (std::size_t at = 0; at < size; ++at) product[at][at] += polynomial.back();
    const auto before = std::exchange(product, std::vector(size, std::vector<BigInteger>(size)));
    BigInteger trace = 0;
    for (std::size_t row = 0; row < size; ++row) {
      for (const int inner : rows[row]) {
        for (std::size_t column = 0; column < size; ++column) product[row][column] += before[inner][column];
      }
      trace += product[row][row];
    }
    polynomial.push_back(-trace / step);
  }
  return polynomial;
}

/// Divides by a monic factor as often as it goes, and counts that.
int divide_out(Coefficients& polynomial, const std::vector<std::int64_t>& factor) {
  for (int count = 0;; ++count) {
    if (polynomial.size() < factor.size()) return count;
    Coefficients rest = polynomial;
    const std::size_t terms = polynomial.size() + 1 - factor.size();
    for (std::size_t at = 0; at < terms; ++at) {
      for (std::size_t each = 1; each < factor.size(); ++each) rest[at + each] -= rest[at] * factor[each];
    }
    if (std::any_of(rest.begin() + static_cast<std::ptrdiff_t>(terms), rest.end(),
                    [](const BigInteger& term) { return term != 0; }))
      return count;
    rest.resize(terms);
    polynomial = std::move(rest);
  }
}

/// By Durand and Kerner.
std::vector<std::complex<long double>> roots_of(const Coefficients& polynomial) {
  std::vector<std::complex<long double>> roots;
  while (roots.size() + 1 < polynomial.size()) roots.push_back(std::polar(2.0L, 0.4L + 2.4L * roots.size()));
  for (int step = 0; step < 1000; ++step) {
    for (std::complex<long double>& root : roots) {
      std::complex<long double> value = 0;
      for (const BigInteger& term : polynomial) value = value * root + static_cast<long double>(term);
      for (const std::complex<long double>& other : roots)
        value /= &other == &root || other == root ? 1 : root - other;
      root -= value;
    }
  }
  return roots;
}

}  // namespace

std::vector<Eigenvalue> eigenvalues_of(std::vector<std::vector<int>> rows) {
  const auto size = static_cast<int>(rows.size());
  const auto largest = static_cast<int>(rows.front().size());
  merge_equal_rows(rows);
  Coefficients polynomial = characteristic_polynomial(rows);
  std::vector<Eigenvalue> values;
  for (int root = largest; root >= -largest; --root) {
    const int count =
        divide_out(polynomial, {1, -root}) + (root == 0 ? size - static_cast<int>(rows.size()) : 0);
    if (count > 0) values.push_back({1.0 * root, 0, count});
  }
  for (int sum = -2 * largest; sum <= 2 * largest; ++sum) {
    for (int product = -largest * largest; product <= largest * largest; ++product) {
      const int count = divide_out(polynomial, {1, -sum, product});
      const std::complex half_gap = std::sqrt(std::complex<double>(sum * sum - 4 * product)) / 2.0;
      for (const int sign : count > 0 ? std::vector{1, -1} : std::vector<int>())
        values.push_back(
            {sum / 2.0 + sign * half_gap.real(), sign * half_gap.imag(), count, Basis::computed});
    }
  }
  for (const std::complex<long double>& root : roots_of(polynomial))
    values.push_back(
        {static_cast<double>(root.real()), static_cast<double>(root.imag()), 1, Basis::computed});
  std::ranges::stable_sort(values, std::greater(), [](const Eigenvalue& value) {
    return std::round(1e9 * std::hypot(value.real, value.imaginary));
  });
  return values;
}

}  // namespace whorl::rotation
