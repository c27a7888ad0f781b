// Shows a small sample in a terminal as a line of text, in place of a picture.
#ifndef READONCE_CLIENT_CLI_PICTURES_SAMPLE_LINE_H_
#define READONCE_CLIENT_CLI_PICTURES_SAMPLE_LINE_H_

#include <optional>
#include <string>

#include "client/cli/pictures/subject.h"

namespace readonce::cli {

// Returns a chain's state, a short permutation or a small network as text, such
// as "a=1 b=-1 c=1", and nothing for other samples. Whether a network fits in
// `columns` does not depend on its values, so all of a stream's samples are
// shown in one way.
std::optional<std::string> SampleAsLine(const Subject& subject,
                                        const v1::Sample& sample, int columns);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_SAMPLE_LINE_H_
