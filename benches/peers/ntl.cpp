// GF(2^n) on NTL's GF2E. Usage: ntl product|zero-test N SECONDS
#include <NTL/GF2E.h>
#include <NTL/GF2XFactoring.h>

#include <string>
#include <vector>

#include "timer.h"

using NTL::GF2E;
using NTL::GF2X;

// Solves m^2 + m = b, for b of trace zero, with one look-up for each byte of b.
class QuadraticSolver {
  std::vector<std::vector<GF2E>> tables;

 public:
  explicit QuadraticSolver(long n) {
    // Elimination: pairs (m^2 + m, m), filed under the degree of the first.
    std::vector<std::pair<GF2E, GF2E>> pivots(n);
    auto eliminate = [&](GF2E& image, GF2E& root) {
      for (long k = n - 1; k >= 0; k--)
        if (IsOne(coeff(rep(image), k))) image += pivots[k].first, root += pivots[k].second;
    };
    auto monomial = [](long i) { return NTL::conv<GF2E>(GF2X(NTL::INIT_MONO, i)); };
    for (long i = 1; i < n; i++) {
      GF2E root = monomial(i), image = sqr(root) + root;
      eliminate(image, root);
      pivots[deg(rep(image))] = {image, root};
    }
    for (long i = 0; i < n; i++) {
      if (i % 8 == 0) tables.emplace_back(1);
      GF2E image = monomial(i), root;
      eliminate(image, root);
      std::vector<GF2E>& table = tables.back();
      for (size_t k = 0, half = table.size(); k < half; k++) table.push_back(table[k] + root);
    }
  }

  void solve(GF2E& root, const GF2E& b) const {
    const NTL::WordVector& words = rep(b).xrep;
    const size_t bytes = std::min(tables.size(), size_t(8 * words.length()));
    clear(root);
    for (size_t k = 0; k < bytes; k++) root += tables[k][words[k / 8] >> 8 * (k % 8) & 255];
  }
};

// Halves the point of order 4 until it cannot be halved, with no square roots.
void zero_test(long n, double seconds) {
  const QuadraticSolver solver(n);
  GF2E x = NTL::random_GF2E(), slope, m;
  const GF2E b = sqr(x) + x;
  solver.solve(m, b);
  require(sqr(m) + m == b, "the quadratic solver");
  print_rate(seconds, 1000, [&] {
    for (int i = 0; i < 1000; i++) {
      random(x);
      if (IsZero(x)) continue;
      for (clear(slope); IsZero(trace(x));) {
        solver.solve(m, x);
        m += x;
        slope += m;
        x *= slope;
        add(slope, m, 1);
      }
    }
  });
}

// A chain of dependent products.
void product(double seconds) {
  GF2E a, b;
  while (IsZero(a) || IsZero(b)) random(a), random(b);
  print_rate(seconds, 10000, [&] {
    for (int i = 0; i < 10000; i++) a *= b;
  });
}

int main(int count, char** arguments) {
  require(count == 4, "the arguments are JOB N SECONDS");
  const long n = std::atol(arguments[2]);
  const double seconds = std::atof(arguments[3]);
  // A trinomial or pentanomial, for which NTL has its fastest reduction.
  GF2E::init(NTL::BuildSparseIrred_GF2X(n));
  if (std::string(arguments[1]) == "product") product(seconds);
  else zero_test(n, seconds);
}
