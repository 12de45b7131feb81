// Times KLU in a simulator's loop: klu_refactor and klu_solve for each of several sets of values on one pattern.
// Usage: circuit FILE ROUNDS STEPS. FILE has n, the entries and the sets, then the column starts, the rows and each set's values.
#include <klu.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

int main(int, char** argv) {
  std::ifstream file(argv[1]);
  int n, entries, sets, rounds = std::atoi(argv[2]), steps = std::atoi(argv[3]);
  file >> n >> entries >> sets;
  std::vector<int> start(n + 1), row(entries);
  std::vector<double> values(size_t(entries) * sets), x(n);
  for (int& k : start) file >> k;
  for (int& i : row) file >> i;
  for (double& a : values) file >> a;

  klu_common common;
  klu_defaults(&common);
  klu_symbolic* symbolic = klu_analyze(n, start.data(), row.data(), &common);
  klu_numeric* numeric = klu_factor(start.data(), row.data(), values.data(), symbolic, &common);
  double best = 1e300;
  for (int round = 0; round < rounds; round++) {
    auto begun = std::chrono::steady_clock::now();
    for (int step = 0; step < steps; step++) {
      klu_refactor(start.data(), row.data(), &values[size_t(entries) * (step % sets)], symbolic, numeric, &common);
      std::fill(x.begin(), x.end(), 1);
      klu_solve(symbolic, numeric, n, 1, x.data(), &common);
    }
    best = std::min(best, std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - begun).count());
  }
  std::printf("{\"microseconds\":%.3f,\"entries\":%d}\n", best / steps, numeric->lnz + numeric->unz - n + numeric->nzoff);
}
