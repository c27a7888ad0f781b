// Neumaier's compensated summation. It keeps what each addition rounds away, so
// small terms survive when large ones cancel.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_CAREFUL_SUM_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_CAREFUL_SUM_H_

#include <cmath>

namespace readonce::models {

class CarefulSum {
 public:
  void Add(double term) {
    const double sum = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? sum_ - sum + term
                                              : term - sum + sum_;
    sum_ = sum;
  }
  double value() const { return sum_ + lost_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_CAREFUL_SUM_H_
