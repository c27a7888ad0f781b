// Extended is a real with a 64-bit mantissa, for building tables of
// probabilities. The last bit of a table decides what a seed gives, so where
// long double is another size, as on arm64, this does the same arithmetic in
// software.
#ifndef READONCE_ENTROPY_DRAWS_EXTENDED_H_
#define READONCE_ENTROPY_DRAWS_EXTENDED_H_

#include <cfloat>

#if LDBL_MANT_DIG != 64
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace readonce::entropy {

#if LDBL_MANT_DIG == 64
using Extended = long double;
#else
using Extended = boost::multiprecision::cpp_bin_float_double_extended;
#endif

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_EXTENDED_H_
