#ifndef READONCE_CLIENT_CLI_PICTURES_TERMINAL_H_
#define READONCE_CLIENT_CLI_PICTURES_TERMINAL_H_

#include <string>

#include "client/cli/pictures/subject.h"

namespace readonce::cli {

// One sample, to fit a terminal of that many characters.
std::string DrawInTerminal(const Subject& subject, const v1::Sample& sample,
                           int columns, int rows);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_TERMINAL_H_
