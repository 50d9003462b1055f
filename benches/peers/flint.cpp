// GF(3^n) on FLINT's fq_nmod. Usage: flint product|zero-test N SECONDS
#include <flint/fq_nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <random>
#include <string>
#include <vector>

#include "timer.h"

namespace {

fq_nmod_ctx_t ctx;
long degree;
std::mt19937_64 generator(1);

// An fq_nmod_t that frees itself. The loops below reuse theirs, and so never allocate.
struct Fq {
  fq_nmod_t value;
  Fq() { fq_nmod_init2(value, ctx); }
  Fq(const Fq&) = delete;
  ~Fq() { fq_nmod_clear(value, ctx); }
  operator fq_nmod_struct*() { return value; }
};

void randomise(Fq& a) {
  fq_nmod_zero(a, ctx);
  for (long i = degree; i--;) nmod_poly_set_coeff_ui(a, i, generator() % 3);
}

// The modulus is the crate's default: the least irreducible polynomial as a base-3 integer.
void choose_field() {
  nmod_poly_t f;
  nmod_poly_init(f, 3);
  nmod_poly_set_coeff_ui(f, degree, 1);
  do {
    for (long i = 0;; i++) {
      const unsigned long digit = (nmod_poly_get_coeff_ui(f, i) + 1) % 3;
      nmod_poly_set_coeff_ui(f, i, digit);
      if (digit) break;
    }
  } while (!nmod_poly_is_irreducible(f));
  fq_nmod_ctx_init_modulus(ctx, f, "t");
  nmod_poly_clear(f);
}

// A GF(3)-linear map, tabulated from a slow function.
class Matrix {
  std::vector<unsigned short> entries, sums;

 public:
  template <class Map> explicit Matrix(Map map) : entries(degree * degree), sums(degree) {
    Fq monomial, image;
    for (long i = 0; i < degree; i++) {
      fq_nmod_zero(monomial, ctx);
      nmod_poly_set_coeff_ui(monomial, i, 1);
      map(image, monomial);
      for (long j = 0; j < degree; j++) entries[i * degree + j] = nmod_poly_get_coeff_ui(image, j);
    }
  }

  void apply(Fq& image, Fq& a) {
    sums.assign(degree, 0);
    for (long i = 0; i < a.value->length; i++)
      if (const unsigned short digit = a.value->coeffs[i])
        for (long j = 0; j < degree; j++) sums[j] += digit * entries[i * degree + j];
    fq_nmod_zero(image, ctx);
    for (long j = degree; j--;) nmod_poly_set_coeff_ui(image, j, sums[j] % 3);
  }
};

// Ahmadi and Granger's Algorithm 3, for odd n, after the cheap test Tr(a) = 0.
void zero_test(double seconds) {
  require(degree % 2 == 1, "the degree must be odd, for the square root");
  Fq a, x, y, beta, z, u, v, unit;
  fmpz_t integer;
  fmpz_init(integer);

  std::vector<unsigned long> traces;
  for (fq_nmod_one(u, ctx); long(traces.size()) < degree; nmod_poly_shift_left(u, u, 1)) {
    fq_nmod_trace(integer, u, ctx);
    traces.push_back(fmpz_get_ui(integer));
    if (traces.back()) fq_nmod_mul_ui(unit, u, traces.back(), ctx);
  }
  auto trace = [&](Fq& e) {
    unsigned long sum = 0;
    for (long i = e.value->length; i--;) sum += traces[i] * e.value->coeffs[i];
    return sum % 3;
  };
  auto cube = [&](Fq& result, Fq& e) { fq_nmod_sqr(v, e, ctx), fq_nmod_mul(result, v, e, ctx); };

  Matrix cube_root([&](Fq& root, Fq& e) { fq_nmod_pth_root(root, e, ctx); });
  // Hilbert's Theorem 90, with `unit` of trace 1.
  Matrix solver([&](Fq& root, Fq& b) {
    fq_nmod_zero(root, ctx), fq_nmod_zero(x, ctx), fq_nmod_set(y, unit, ctx);
    for (long i = 0; i < degree; i++) {
      fq_nmod_mul(u, x, y, ctx), fq_nmod_sub(root, root, u, ctx);
      cube(y, y), cube(x, x), fq_nmod_add(x, x, b, ctx);
    }
  });
  randomise(a), cube(beta, a), fq_nmod_sub(beta, beta, a, ctx);
  solver.apply(z, beta), fq_nmod_sub(z, z, a, ctx);
  require(z.value->length <= 1, "the cubic solver");

  fq_nmod_ctx_order(integer, ctx);
  fmpz_cdiv_q_ui(integer, integer, 4);
  print_rate(seconds, 50, [&] {
    for (int i = 0; i < 50; i++) {
      randomise(a);
      if (trace(a)) continue;
      cube_root.apply(x, a), fq_nmod_set(y, x, ctx);
      while (!fq_nmod_is_zero(x, ctx)) {
        // u = 1/x and beta = ay/x^3.
        fq_nmod_inv(u, x, ctx), cube(beta, u);
        fq_nmod_mul(beta, beta, a, ctx), fq_nmod_mul(beta, beta, y, ctx);
        if (trace(beta) || fq_nmod_is_zero(beta, ctx)) break;
        // The new x is the cube root of beta*x/z - a/x + a, where z^3 - z = beta.
        solver.apply(z, beta), fq_nmod_inv(z, z, ctx);
        fq_nmod_mul(z, z, beta, ctx), fq_nmod_mul(z, z, x, ctx);
        fq_nmod_mul(u, u, a, ctx), fq_nmod_sub(z, z, u, ctx), fq_nmod_add(z, z, a, ctx);
        cube_root.apply(x, z);
        // z is now x^3, and y = (x^3 + x^2 - a)^((q + 1)/4).
        fq_nmod_sqr(u, x, ctx), fq_nmod_add(u, u, z, ctx), fq_nmod_sub(u, u, a, ctx);
        fq_nmod_pow(y, u, integer, ctx);
      }
    }
  });
  fmpz_clear(integer);
}

// A chain of dependent products.
void product(double seconds) {
  Fq a, b, c;
  while (fq_nmod_is_zero(a, ctx) || fq_nmod_is_zero(b, ctx)) randomise(a), randomise(b);
  print_rate(seconds, 2000, [&] {
    for (int i = 0; i < 1000; i++) fq_nmod_mul(c, a, b, ctx), fq_nmod_mul(a, c, b, ctx);
  });
}

}  // namespace

int main(int count, char** arguments) {
  require(count == 4, "the arguments are JOB N SECONDS");
  degree = std::atol(arguments[2]);
  choose_field();
  (std::string(arguments[1]) == "product" ? product : zero_test)(std::atof(arguments[3]));
}
