// Shared by the C++ peers: arguments, and a rate in processor time.
#pragma once
#include <cstdio>
#include <cstdlib>
#include <ctime>

// Calls `batch`, which does `size` operations, for about `seconds`; prints operations a second.
template <class Batch> void print_rate(double seconds, long size, Batch batch) {
  const std::clock_t begin = std::clock();
  double done = 0, spent = 0;
  while (spent < seconds) {
    batch();
    done += size;
    spent = double(std::clock() - begin) / CLOCKS_PER_SEC;
  }
  std::printf("%.0f\n", done / spent);
}

// Stops the program if a peer has computed nonsense, since its rate would then mean nothing.
inline void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "self-check failed: %s\n", what);
  std::exit(1);
}
