// A point process whose density is written out by hand, in a window, and two
// checks of its samples against that density.
#ifndef READONCE_TESTS_EXACTNESS_FITTED_CASE_H_
#define READONCE_TESTS_EXACTNESS_FITTED_CASE_H_

#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/exactness/gnz.h"

namespace readonce::testing {

struct Dot {
  Place at;
  uint32_t mark = 0;
};
using Dots = std::vector<Dot>;

struct Fit {
  std::string
      fields;  // The model's name, and all but its domain and its method.
  std::vector<double> betas;
  double (*h)(double distance, uint32_t mark, uint32_t other) = nullptr;
  // Each of Geyer's terms is given by its gamma, radius and saturation.
  std::vector<std::array<double, 3>> saturations = {};
  double reach = 1;
  // The gamma and the radius of triplets.
  std::array<double, 2> triplets = {1, 0};
};

inline void PrintTo(const Fit& fit, std::ostream* out) { *out << fit.fields; }

struct Setting {
  std::vector<double> sides;
  bool periodic = false;
  Dots given = {};
  Place origin = {};
  // The window is then the triangle below the box's diagonal.
  bool triangle = false;
  std::string more = "";
  double (*weight)(const Place&, uint32_t mark) = nullptr;
  std::string intensity = "";  // A raster that all the types share.
};

class Case {
 public:
  Case(Fit fit, Setting setting)
      : fit_(std::move(fit)), setting_(std::move(setting)) {}

  std::string Model(const std::string& method,
                    const std::string& condition = "") const {
    const auto& [sides, periodic, given, origin, triangle, more, weight,
                 intensity] = setting_;
    std::string domain =
        triangle ? absl::StrCat("polygon { parts { rings { x: [0, ", sides[0],
                                ", 0] y: [0, 0, ", sides[1], "] } } }")
                 : absl::StrCat(
                       "window: [", absl::StrJoin(sides, ","),
                       "] periodic: ", periodic, " origin: [",
                       absl::StrJoin(origin.begin(),
                                     origin.begin() + std::ssize(sides), ","),
                       "]");
    if (!intensity.empty())
      absl::StrAppend(&domain, " intensity { ", intensity, " }");
    if (!given.empty())
      absl::StrAppend(&domain, " given { rows: ", given.size(),
                      " columns: ", sides.size() + (types() > 1 ? 1 : 0));
    for (const Dot& dot : given) {
      for (size_t axis = 0; axis < sides.size(); ++axis)
        absl::StrAppend(&domain, " values: ", dot.at[axis]);
      if (types() > 1) absl::StrAppend(&domain, " values: ", dot.mark);
    }
    absl::StrAppend(&domain, given.empty() ? " " : " } ", condition);
    const bool has_own_fields =
        fit_.fields.starts_with("strauss ") || fit_.fields.starts_with("widom");
    return absl::StrCat(fit_.fields, " beta: ",
                        types() > 1 && !has_own_fields
                            ? "[" + absl::StrJoin(fit_.betas, ",") + "]"
                            : absl::StrCat(fit_.betas[0]),
                        " ",
                        has_own_fields ? domain : "domain { " + domain + " }",
                        more, " method: '", method, "' }");
  }

  // The Georgii-Nguyen-Zessin identity, for each type's count and for
  // neighbours in three rings.
  Evidence Gnz(const std::string& method, size_t count,
               Blocks blocks = Blocks::kShort) const {
    constexpr size_t kFunctions = 6;
    std::array<std::vector<double>, kFunctions> residuals;
    entropy::BitStream bits = TestBits("places");
    std::array<double, kFunctions> expected{};
    bool possible = true;
    ForEachSample(
        {Model(method), count, blocks}, [&](const v1::Sample& sample) {
          Dots dots = DotsOf(sample);
          std::array<double, kFunctions> residual{};
          const auto add = [&](const Dot& dot, double weight) {
            residual[dot.mark == 0 ? 0 : 1] += weight;
            residual[2] += weight * (dot.at[0] - setting_.origin[0] -
                                     setting_.sides[0] / 2);
            for (const Dot& other : dots) {
              const auto ring =
                  static_cast<size_t>(2 * Distance(dot, other) / fit_.reach);
              if (ring < 3)
                residual[3 + ring] += weight * (dot.mark == other.mark ? 1 : 2);
            }
          };
          for (size_t i = 0; i < dots.size(); ++i) {
            const Dot dot = dots.front();
            dots.erase(dots.begin());
            possible = possible && Intensity(dot, dots) > 0;
            add(dot, 1);
            dots.push_back(dot);
          }
          const std::array<double, kFunctions> seen = residual;
          const size_t places = dots.size() + 12;
          for (size_t i = 0; i < places; ++i) {
            const Dot dot = UniformDot(bits);
            add(dot,
                -Intensity(dot, dots) * Volume() / static_cast<double>(places));
          }
          for (size_t f = 0; f < kFunctions; ++f) {
            residuals[f].push_back(residual[f]);
            expected[f] += std::abs(seen[f] - residual[f]);
          }
        });
    if (!possible) return {0, "a sample is impossible"};
    Evidence strongest;
    for (size_t f = 0; f < kFunctions; ++f) {
      // Student's test does not hold for what happens only a few times in all.
      if (expected[f] < 300) continue;
      Evidence evidence = HasMean(residuals[f], 0);
      evidence.detail += absl::StrCat(", function ", f, " of ", Model(method));
      if (evidence.p_value < strongest.p_value) strongest = evidence;
    }
    return strongest;
  }

  // The mean of `statistic` over Poisson patterns that are weighted by the
  // density, or over uniform ones of `points` points, against that over
  // samples.
  Evidence MatchesWeightedPatterns(
      const std::string& method, int points,
      const std::function<double(const Dots&)>& statistic) const {
    constexpr int kPatterns = 100'000;
    entropy::BitStream bits = TestBits("patterns");
    std::vector<std::pair<double, double>> weighted;
    double total = 0;
    double sum = 0;
    for (int i = 0; i < kPatterns; ++i) {
      Dots dots;
      double weight = 1;
      for (double clock = -std::log(bits.Fraction());
           points >= 0 ? std::ssize(dots) < points
                       : clock < fit_.betas[0] * Volume();
           clock -= std::log(bits.Fraction())) {
        const Dot dot = UniformDot(bits);
        weight *= Intensity(dot, dots) / fit_.betas[0];
        dots.push_back(dot);
      }
      total += weight;
      sum += weight * weighted.emplace_back(weight, statistic(dots)).second;
    }
    double variance = 0;
    for (const auto& [weight, value] : weighted)
      variance += std::pow(weight / total * (value - sum / total), 2);
    return HasMean(
        Draw(
            {Model(method, points >= 0 ? absl::StrCat("points: ", points) : ""),
             8000},
            [&](const v1::Sample& sample) {
              return statistic(DotsOf(sample));
            }),
        sum / total, std::sqrt(variance));
  }

  // That check with the number of close pairs, in which a point of a later type
  // counts for more.
  Evidence MatchesWeightedPairs(const std::string& method, int points,
                                double radius) const {
    return MatchesWeightedPatterns(method, points, [&](const Dots& dots) {
      double sum = 0;
      for (const Dot& a : dots) {
        for (const Dot& b : dots)
          sum += Distance(a, b) < radius ? 1 + a.mark : 0;
      }
      return sum;
    });
  }

  double Distance(const Dot& a, const Dot& b) const {
    Place offset{};
    for (size_t axis = 0; axis < setting_.sides.size(); ++axis) {
      offset[axis] = a.at[axis] - b.at[axis];
      if (setting_.periodic)
        offset[axis] -= setting_.sides[axis] *
                        std::round(offset[axis] / setting_.sides[axis]);
    }
    return LengthOf(offset);
  }

 private:
  size_t types() const { return fit_.betas.size(); }
  double Volume() const {
    return std::accumulate(setting_.sides.begin(), setting_.sides.end(),
                           static_cast<double>(types()), std::multiplies());
  }

  static Dots DotsOf(const v1::Sample& sample) {
    Dots dots;
    for (const Place& at : PlacesOf(sample))
      dots.push_back({at, sample.mark().empty()
                              ? 0
                              : sample.mark(static_cast<int>(dots.size()))});
    return dots;
  }

  Dot UniformDot(entropy::BitStream& bits) const {
    Dot dot{setting_.origin, static_cast<uint32_t>(bits.Uniform(types()))};
    for (size_t axis = 0; axis < setting_.sides.size(); ++axis)
      dot.at[axis] += setting_.sides[axis] * bits.Fraction();
    return dot;
  }

  // The density with `dot` over that without it.
  double Intensity(const Dot& dot, Dots others) const {
    for (size_t axis = 0; axis < setting_.sides.size(); ++axis) {
      if (std::abs((dot.at[axis] - setting_.origin[axis]) /
                       setting_.sides[axis] -
                   0.5) > 0.5)
        return 0;
    }
    if (setting_.triangle &&
        dot.at[0] / setting_.sides[0] + dot.at[1] / setting_.sides[1] > 1)
      return 0;
    others.insert(others.end(), setting_.given.begin(), setting_.given.end());
    double intensity =
        fit_.betas[dot.mark] *
        (setting_.weight != nullptr ? setting_.weight(dot.at, dot.mark) : 1);
    for (const Dot& other : others)
      intensity *= fit_.h != nullptr ? fit_.h(Distance(dot, other), dot.mark,
                                              types() > 1 ? other.mark : 0)
                                     : 1;
    for (const auto& term : fit_.saturations) {
      const auto neighbours = [&](const Dot& of) {
        return static_cast<double>(
            std::count_if(others.begin(), others.end(), [&](const Dot& other) {
              return &other != &of && Distance(of, other) < term[1];
            }));
      };
      double exponent = std::min(term[2], neighbours(dot));
      for (const Dot& other : others) {
        if (Distance(dot, other) < term[1])
          exponent += std::min(term[2], neighbours(other) + 1) -
                      std::min(term[2], neighbours(other));
      }
      intensity *= std::pow(term[0], exponent);
    }
    std::erase_if(others, [&](const Dot& other) {
      return Distance(dot, other) >= fit_.triplets[1];
    });
    for (size_t i = 0; i < others.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        intensity *= Distance(others[i], others[j]) < fit_.triplets[1]
                         ? fit_.triplets[0]
                         : 1;
    }
    return intensity;
  }

  Fit fit_;
  Setting setting_;
};

// Inside a window at the origin, just outside it, close together, and far away.
inline Dots SomeGiven() {
  return {{{1, 1.1, 0.4}, 0},   {{-0.3, 0.5, 1}, 1}, {{-0.2, 0.8, 1.2}, 0},
          {{2.1, 0.2, 0.3}, 1}, {{2, 1.5, 0.1}, 1},  {{40.3, -30.1, 5}, 0}};
}

}  // namespace readonce::testing

#endif  // READONCE_TESTS_EXACTNESS_FITTED_CASE_H_
